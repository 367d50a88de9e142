/** An editor without a page, and random things to do to it. */
import { invertedEffects, isolateHistory } from '@codemirror/commands';
import { EditorSelection, EditorState, StateEffect, StateField, Transaction } from '@codemirror/state';
import fc from 'fast-check';

export function createEditor(doc, ...extensions) {
  const editor = {
    state: EditorState.create({ doc, extensions: [EditorState.allowMultipleSelections.of(true), extensions] }),
    time: 1_000_000,
    dispatch(transaction) {
      editor.state = transaction.state;
    },
    /** Applies a transaction `pause` milliseconds after the last. */
    apply(spec, pause = 1000) {
      editor.time += pause;
      editor.dispatch(editor.state.update(spec, { annotations: Transaction.time.of(editor.time) }));
    },
    type: (insert, pause) => editor.apply({ ...editor.state.replaceSelection(insert), userEvent: 'input.type' }, pause),
    receive: (changes, pause) => editor.apply({ changes, annotations: Transaction.addToHistory.of(false) }, pause),
    text: () => editor.state.doc.toString(),
    show: () => ({ text: editor.text(), selection: editor.state.selection.toJSON() }),
  };
  return editor;
}

/** A position that the history restores through `invertedEffects`. */
export const setMark = StateEffect.define({ map: (at, changes) => changes.mapPos(Math.min(at, changes.length)) });
export const mark = StateField.define({
  create: () => 0,
  update: (at, tr) =>
    tr.effects.findLast((effect) => effect.is(setMark))?.value ?? tr.changes.mapPos(Math.min(at, tr.changes.length)),
  provide: (field) =>
    invertedEffects.of((tr) => (tr.effects.some((e) => e.is(setMark)) ? [setMark.of(tr.startState.field(field))] : [])),
});

export const actionsOf = (weights) =>
  fc.array(
    fc.record({
      kind: fc.constantFrom(...Object.entries(weights).flatMap(([kind, weight]) => Array(weight).fill(kind))),
      places: fc.array(fc.tuple(fc.nat(999), fc.nat(3)), { minLength: 1, maxLength: 3 }),
      insert: fc.constantFrom('a', 'b', 'xy', '\n', '😀', '', 'long word '),
      pause: fc.constantFrom(0, 10, 100, 499, 500, 3000),
      isolate: fc.constantFrom(...Array(9).fill(undefined), 'before', 'after', 'full'),
    }),
    { maxLength: 70, size: 'max' },
  );

/** Does one action. Any kind but these is the name of one of `commands`, whose result it gives. */
export function act(editor, commands, { kind, places, insert, pause, isolate }) {
  const { state } = editor;
  const spans = places.map(([at, size]) => {
    const from = at % (state.doc.length + 1);
    return { from, to: Math.min(from + size, state.doc.length) };
  });
  const changes = spans.map((span) => ({ ...span, insert }));
  const ranges = spans.map(({ from, to }) => EditorSelection.range(to, from));
  // CodeMirror maps a range that a change covers to one that ends before it starts.
  const write = (written, back = 0) =>
    state.changeByRange(({ from, to }) => {
      const start = from < to ? from : Math.max(from - back, 0);
      return {
        changes: { from: start, to: Math.max(from, to), insert: written },
        range: EditorSelection.cursor(start + written.length),
      };
    });
  const spec = {
    type: () => ({ ...write(insert), userEvent: 'input.type' }),
    paste: () => ({ ...write(insert), userEvent: 'input.paste' }),
    compose: () => ({ ...write(insert), userEvent: `input.type.compose${pause ? '' : '.start'}` }),
    backspace: () => ({ ...write('', 1), userEvent: 'delete.backward' }),
    replace: () => ({ changes }),
    select: () => ({
      selection: EditorSelection.create(ranges),
      userEvent: insert < 'b' ? 'select' : 'select.pointer',
    }),
    external: () => ({ changes, annotations: [Transaction.addToHistory.of(false)] }),
    mark: () => ({ effects: setMark.of(spans[0].from) }),
  }[kind]?.();
  if (!spec) return commands[kind](editor);
  editor.apply(
    { ...spec, annotations: [...(spec.annotations ?? []), ...(isolate ? [isolateHistory.of(isolate)] : [])] },
    pause,
  );
}
