/** What must compile, and what must not. */
import { createMerge } from 'evertreap/merge';
import { autosave, indexedDbBackend, openStorage, type Saved } from 'evertreap/storage';
import { createStore } from 'zustand/vanilla';

interface State {
  likes: number;
  isOpen: boolean;
  title: string | null;
  nothing: null;
  due?: Date;
  // biome-ignore lint/suspicious/noExplicitAny: a user's state may have it
  loose: any;
  cart: { items: string[]; add(item: string): void };
  actions: { like(): void };
  like(): void;
  onClose?: () => void;
}

export const saved: Required<Saved<State>> = {
  likes: 1,
  isOpen: true,
  title: null,
  nothing: null,
  due: new Date(),
  loose: 1,
  cart: { items: [] },
};

const store = createStore<State>(() => ({}) as State);
const backend = indexedDbBackend('types');
const merge = createMerge<Saved<State>>({ likes: (base = 0, mine, theirs) => mine + theirs - base });

await autosave(await openStorage(backend, { merge }), store);
await autosave(await openStorage(backend), store, { select: ({ likes }) => ({ likes }) });
// @ts-expect-error: without restore, select must give the state's own fields
await autosave(await openStorage(backend), store, { select: ({ likes }) => ({ count: likes }) });
await autosave(await openStorage(backend, { types: {} }), store, {
  local: ['title', 'cart.items'],
  version: 2,
  migrate: (old: { count: number }) => ({ likes: old.count }),
});
// @ts-expect-error: there is no such field
await autosave(await openStorage(backend), store, { local: ['titel'] });
await autosave(openStorage(backend), store, { select: ({ likes }) => ({ likes }), pauseOnConflict: true });
await autosave(openStorage<number>(backend), store, {
  select: ({ likes }) => likes,
  restore: (state, likes) => ({ ...state, likes }),
});
// @ts-expect-error: the storage holds another type
await autosave(openStorage<string>(backend), store, { select: ({ likes }) => likes, restore: (state) => state });
