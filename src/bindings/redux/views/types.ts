import type { EntityId } from '@reduxjs/toolkit';
import type { Comparator } from '../../../base/types';
import type { Direction, GroupSize, Nulled, Present, TotalOptions } from '../../../collections/views/types';
import type { TreapEntityState, TreapSelectors } from '../adapter/types';

/** The options of an adapter's `createView`. */
export interface EntityViewOptions<T, S, G> {
  /** Keeps the entities for which it gives a truthy value. Default: all. */
  readonly where?: ((entity: T) => unknown) | undefined;
  /** Gives the sort key: one value, or a tuple. Ties go by id. Default: the adapter's order. */
  readonly sortBy?: ((entity: T) => S) | undefined;
  /** One direction for the whole sort key, or one for each part of a tuple. Default: `'asc'`. */
  readonly direction?: Direction | readonly Direction[] | undefined;
  /** The order of the sort keys that are not missing. Default: `compareNatural`. */
  readonly compare?: Comparator<Present<S>> | undefined;
  /** Gives an entity's group. */
  readonly groupBy?: ((entity: T) => G) | undefined;
  /** The order of the groups that are not missing. Default: `compareNatural`. */
  readonly compareGroups?: Comparator<Present<G>> | undefined;
}

/** The options of a view whose sort key is a tuple, and whose `compare` is a collator's, for the strings in it. */
export type CollatedEntityViewOptions<T, S, G> = Omit<EntityViewOptions<T, S, G>, 'compare'> & {
  readonly compare: Comparator<string>;
};

/** The adapter's selectors of these names, over the rows of a view or of one group. */
export type RowSelectors<T, Id extends EntityId, State> = Pick<
  TreapSelectors<T, Id, State>,
  'selectTotal' | 'selectById' | 'selectFirst' | 'selectPage' | 'selectIndex' | 'selectIds' | 'selectAll'
>;

/** Selects a summary of a view's rows. O(n) at first, and then O(log n) for each edit. */
export interface TotalSelector<State, G, Result> {
  (state: State): Result;
  /** The selector for one group. It may be made for each read. O(1). */
  readonly group: (group: G | Nulled<G> | null) => (state: State) => Result;
}

/** The selectors of a view. The first read is O(n log n), and a state d edits from one already read adds O(d log n). */
export interface ViewSelectors<T, Id extends EntityId, State, G> extends RowSelectors<T, Id, State> {
  /** The groups that have rows, in order, with the missing one last as `null`. O(log n) for each. */
  readonly selectGroups: (state: State) => Nulled<G>[];
  /** The same groups with their sizes. O(log n) for each. */
  readonly selectGroupSizes: (state: State) => GroupSize<G>[];
  /** The selectors of one group. They share the view's index and results, so they may be made for each read. O(1). */
  readonly group: (group: G | Nulled<G> | null) => RowSelectors<T, Id, State>;
  /** Makes the selector of a sum, or of any associative summary. Make it once, since it holds the summaries. O(1). */
  readonly createTotal: {
    (options: TotalOptions<T, number>): TotalSelector<State, G, number>;
    <Result>(options: {
      readonly measure: (entity: T) => Result | null | undefined;
      readonly combine: (left: Result, right: Result) => Result;
      readonly empty: Result;
    }): TotalSelector<State, G, Result>;
  };
}

/** A view of an adapter's entities. Its own selectors take the adapter's state. */
export interface EntityView<T, Id extends EntityId, G> extends ViewSelectors<T, Id, TreapEntityState<T, Id>, G> {
  /** The selectors for a larger state that `selectState` finds the adapter's in. They share the view's index. O(1). */
  readonly getSelectors: <State = TreapEntityState<T, Id>>(
    selectState?: (state: State) => TreapEntityState<T, Id>,
  ) => ViewSelectors<T, Id, State, G>;
}
