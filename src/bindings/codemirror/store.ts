import type { EditorView, ViewUpdate } from '@codemirror/view';
import { checkFunction } from '../../base/arguments';
import { createStore, type Store } from '../../versions/store';
import { getUndoTree, setUndoTree } from './commands';
import type { UndoTree } from './version';

/** For each view that has a store, the tree that its listeners last heard of. */
const announced = /* @__PURE__ */ new WeakMap<EditorView, Store<UndoTree>>();

export function announce({ view }: ViewUpdate): void {
  announced.get(view)?.update(() => getUndoTree(view.state));
}

/**
 * The view's tree as a store, for `autosave` or for drawing it. Writing to it calls `setUndoTree`. O(1).
 * @example await autosave(storage, undoTreeStore(view));
 */
export function undoTreeStore(view: EditorView): Store<UndoTree> {
  const get = (): UndoTree => getUndoTree(view?.state);
  const news = announced.get(view) ?? createStore(get());
  announced.set(view, news);

  function compareAndSet(expected: UndoTree, next: UndoTree): boolean {
    if (get() !== expected) return false;
    setUndoTree(view, next);
    return true;
  }

  function update(change: (tree: UndoTree) => UndoTree | PromiseLike<UndoTree>): UndoTree | PromiseLike<UndoTree> {
    const seen = get();
    const next = checkFunction('The callback', change)(seen);
    if ('then' in Object(next))
      return (next as PromiseLike<UndoTree>).then((tree) => (compareAndSet(seen, tree) ? tree : update(change)));
    setUndoTree(view, next as UndoTree);
    return next;
  }

  return Object.freeze({ get, compareAndSet, update: update as Store<UndoTree>['update'], subscribe: news.subscribe });
}
