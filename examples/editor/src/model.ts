/** The editor's whole state, as plain data. Nothing here knows of CodeMirror or of the page. */
import * as history from 'evertreap/history';
import * as text from 'evertreap/text';

export interface Selection {
  readonly anchor: number;
  readonly head: number;
}

/** One undo step: the text that it left, and the selection on each side of it. */
export interface Step {
  readonly text: text.Text;
  readonly before: Selection;
  readonly after: Selection;
}

export interface Edit {
  readonly splices: readonly text.TextSplice[];
  readonly selection: Selection;
  /** Only a run of typing, or one of deleting, makes a single step. */
  readonly kind: 'typing' | 'deleting' | 'other';
  readonly time: number;
}

export interface Model {
  readonly steps: history.History<Step>;
  readonly selection: Selection;
  /** The history's group for the latest step. */
  readonly group: number;
  /** The last edit, for as long as the next may join its step. */
  readonly open: Pick<Edit, 'kind' | 'time'> | null;
}

const PAUSE_MS = 1000;

export function createModel(content: string): Model {
  const selection = { anchor: content.length, head: content.length };
  const first = { text: text.from(content), before: selection, after: selection };
  return { steps: history.createHistory(first, { branches: true }), selection, group: 0, open: null };
}

export function edit(model: Model, { splices, selection, kind, time }: Edit): Model {
  const { steps, open } = model;
  let edited = steps.present.text;
  for (const { at, deleted, inserted } of splices) edited = text.splice(edited, at, deleted, inserted);
  if (edited === steps.present.text) return select(model, selection);

  const joins = kind !== 'other' && open?.kind === kind && time - open.time <= PAUSE_MS;
  const group = joins ? model.group : model.group + 1;
  const step = { text: edited, before: joins ? steps.present.before : model.selection, after: selection };
  return { steps: history.commit(steps, step, { group, time }), selection, group, open: { kind, time } };
}

/** Moving the cursor makes no step, but ends the present one. */
export function select(model: Model, selection: Selection): Model {
  const isSame = selection.anchor === model.selection.anchor && selection.head === model.selection.head;
  return isSame ? model : { ...model, selection, open: null };
}

const travelled = (model: Model, steps: Model['steps'], selection = steps.present.after): Model =>
  steps === model.steps ? model : { ...model, steps, selection, open: null };

export const undo = (model: Model): Model => travelled(model, history.undo(model.steps), model.steps.present.before);

export const redo = (model: Model): Model => travelled(model, history.redo(model.steps));

export const goTo = (model: Model, id: number): Model => travelled(model, history.goTo(model.steps, id));

/** Throws unless a stored model can be shown. */
export function verify({ steps, selection }: Model): void {
  text.verify(steps.present.text);
  for (const offset of [selection.anchor, selection.head]) text.positionAt(steps.present.text, offset);
}
