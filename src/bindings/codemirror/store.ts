import { type EditorView, logException, type ViewUpdate } from '@codemirror/view';
import { checkFunction } from '../../base/arguments';
import { TreapError } from '../../base/errors';
import { createStore, type Store } from '../../versions/store';
import { initialStates } from '../../versions/store/initial';
import { getUndoTree, setUndoTree } from './commands';
import { initialTreeField } from './field';
import type { UndoTree } from './version';

/** The store of one document in one view. */
interface Binding {
  readonly store: Store<UndoTree>;
  /** The tree that the listeners last heard of. */
  readonly announced: Store<UndoTree>;
  readonly subscriptions: Set<unknown>;
}

interface Bindings {
  /** A document is known by its initial tree, since `view.setState` may put in another at any time. */
  readonly byDocument: WeakMap<UndoTree, Binding>;
  last: Binding | undefined;
}

const views = /* @__PURE__ */ new WeakMap<EditorView, Bindings>();

const replaced = (cure: string): TreapError =>
  new TreapError(
    'INVALID_ARGUMENT',
    `view.setState has replaced the document that undoTreeStore was made for. ${cure}`,
  );

export function announce({ view, docChanged }: ViewUpdate): void {
  const bindings = views.get(view);
  if (bindings === undefined) return;
  const binding = bindings.byDocument.get(view.state.field(initialTreeField));
  if (binding === undefined && !docChanged) return;
  if (binding === undefined && bindings.last?.subscriptions.size)
    logException(view.state, replaced('Nothing follows these edits: call undoTreeStore(view) again.'));
  bindings.last = binding;
  binding?.announced.update(() => getUndoTree(view.state));
}

function bind(view: EditorView, initial: UndoTree): Binding {
  const announced = createStore(getUndoTree(view.state));
  const subscriptions = new Set<unknown>();
  const isShown = (): boolean => view.state.field(initialTreeField, false) === initial;
  const get = (): UndoTree => (isShown() ? getUndoTree(view.state) : announced.get());

  function compareAndSet(expected: UndoTree, next: UndoTree): boolean {
    if (get() !== expected) return false;
    if (isShown()) setUndoTree(view, next);
    else if (next !== expected) throw replaced('Stop autosave before that.');
    return true;
  }

  function update(change: (tree: UndoTree) => UndoTree | PromiseLike<UndoTree>): UndoTree | PromiseLike<UndoTree> {
    const seen = get();
    const next = checkFunction('The callback', change)(seen);
    if ('then' in Object(next))
      return (next as PromiseLike<UndoTree>).then((tree) => (compareAndSet(seen, tree) ? tree : update(change)));
    compareAndSet(get(), next as UndoTree);
    return next;
  }

  const subscribe: Store<UndoTree>['subscribe'] = (listener) => {
    const unsubscribe = announced.subscribe(listener);
    subscriptions.add(unsubscribe);
    return () => {
      subscriptions.delete(unsubscribe);
      unsubscribe();
    };
  };

  const store = Object.freeze({ get, compareAndSet, update: update as Store<UndoTree>['update'], subscribe });
  initialStates.set(store, initial);
  return { store, announced, subscriptions };
}

/**
 * The tree of the document that the view shows, as a store, for `autosave` or for drawing it. Writing to it calls
 * `setUndoTree`. While `view.setState` has put in another document, it keeps its tree and refuses writes. O(1).
 * @example await autosave(storage, undoTreeStore(view));
 */
export function undoTreeStore(view: EditorView): Store<UndoTree> {
  getUndoTree(view?.state);
  const initial = view.state.field(initialTreeField);
  const { byDocument } = views.get(view) ?? { byDocument: new WeakMap<UndoTree, Binding>() };
  const binding = byDocument.get(initial) ?? bind(view, initial);
  views.set(view, { byDocument: byDocument.set(initial, binding), last: binding });
  return binding.store;
}
