import type { EntityId } from '@reduxjs/toolkit';
import type { Comparator } from '../../../base/types';
import type { TotalOptions } from '../../../collections/views/totals/types';
import type {
  Direction,
  GroupSize,
  Groups,
  Narrowing,
  Nulled,
  Present,
  SortKey,
} from '../../../collections/views/types';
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
  /** Gives all of an entity's groups, such as its tags, in place of `groupBy`. */
  readonly groupByEach?: ((entity: T) => Groups<G>) | undefined;
  /** The order of the groups that are not missing. Default: `compareNatural`. */
  readonly compareGroups?: Comparator<Present<G>> | undefined;
}

/** The options of a view whose `compare` is a collator's, for the strings among its sort keys or in their tuples. */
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

/** The options of a total of any type. */
interface FoldOptions<T, Result> {
  readonly measure: (entity: T) => Result | null | undefined;
  readonly combine: (left: Result, right: Result) => Result;
  readonly empty: Result;
}

/** The options of a sum of bigints. */
type BigintOptions<T> = TotalOptions<T, bigint> & { readonly empty: bigint };

/** The selectors of a view. The first read is O(n log n), and a state d edits from one already read adds O(d log n). */
export interface ViewSelectors<T, Id extends EntityId, State, G> extends RowSelectors<T, Id, State> {
  /** The groups that have rows, in order, with the missing one last as `null`. O(log n) for each. */
  readonly selectGroups: (state: State) => Nulled<G>[];
  /** The same groups with their sizes. O(log n) for each. */
  readonly selectGroupSizes: (state: State) => GroupSize<G>[];
  /** The selectors of one group. They share the view's index and results, so they may be made for each read. O(1). */
  readonly group: (group: G | Nulled<G> | null) => RowSelectors<T, Id, State>;
  /** Makes the selector of a sum, or of any associative summary. Make it once, since it caches the summaries. O(1). */
  readonly createTotal: {
    (options: TotalOptions<T, number>): TotalSelector<State, G, number>;
    <Result>(options: FoldOptions<T, Result>): TotalSelector<State, G, Result>;
  };
}

/** A view of an adapter's entities. Its own selectors take the adapter's state. */
export interface EntityView<T, Id extends EntityId, G> extends ViewSelectors<T, Id, TreapEntityState<T, Id>, G> {
  /** The selectors for a larger state that `selectState` finds the adapter's in. They share the view's index. O(1). */
  readonly getSelectors: <State = TreapEntityState<T, Id>>(
    selectState?: (state: State) => TreapEntityState<T, Id>,
  ) => ViewSelectors<T, Id, State, G>;
}

// The types below leave out the type of the sort key, so that views of different columns fit one variable.

/** Selects the total of one group, and narrows by `filter` and `range`. */
export interface GroupTotalSelector<T, State, Result>
  extends Narrowing<T, SortKey, GroupTotalSelector<T, State, Result>> {
  (state: State): Result;
}

/** Selects a total, and narrows as its view does. A range shares its summaries, and a filter has its own. */
export interface ChainableTotalSelector<T, State, G, Result>
  extends TotalSelector<State, G, Result>,
    Narrowing<T, SortKey, ChainableTotalSelector<T, State, G, Result>> {
  /** The selector for one group. It may be made for each read. O(1). */
  readonly group: (group: G | Nulled<G> | null) => GroupTotalSelector<T, State, Result>;
}

/** The selectors of one group, which narrow by `filter` and `range`. */
export interface GroupSelectors<T, Id extends EntityId, State>
  extends RowSelectors<T, Id, State>,
    Narrowing<T, SortKey, GroupSelectors<T, Id, State>> {
  /** Makes the selector of a sum, or of any associative summary. Make it once, since it caches the summaries. O(1). */
  readonly createTotal: {
    (options: TotalOptions<T, number>): GroupTotalSelector<T, State, number>;
    (options: BigintOptions<T>): GroupTotalSelector<T, State, bigint>;
    <Result>(options: FoldOptions<T, Result>): GroupTotalSelector<T, State, Result>;
  };
}

/** The selectors of a view: `filter`, `range` and `group` chain in any order. */
export interface ChainableViewSelectors<T, Id extends EntityId, State, G>
  extends ViewSelectors<T, Id, State, G>,
    Narrowing<T, SortKey, ChainableViewSelectors<T, Id, State, G>> {
  /** The selectors of one group. They share the view's index and results, so they may be made for each read. O(1). */
  readonly group: (group: G | Nulled<G> | null) => GroupSelectors<T, Id, State>;
  /** Makes the selector of a sum, or of any associative summary. Make it once, since it caches the summaries. O(1). */
  readonly createTotal: {
    (options: TotalOptions<T, number>): ChainableTotalSelector<T, State, G, number>;
    (options: BigintOptions<T>): ChainableTotalSelector<T, State, G, bigint>;
    <Result>(options: FoldOptions<T, Result>): ChainableTotalSelector<T, State, G, Result>;
  };
}

/** What an adapter's `createView` gives. Its own selectors take the adapter's state. */
export interface ChainableEntityView<T, Id extends EntityId, G>
  extends ChainableViewSelectors<T, Id, TreapEntityState<T, Id>, G> {
  /** The selectors for a larger state that `selectState` finds the adapter's in. They share the view's index. O(1). */
  readonly getSelectors: <State = TreapEntityState<T, Id>>(
    selectState?: (state: State) => TreapEntityState<T, Id>,
  ) => ChainableViewSelectors<T, Id, State, G>;
}

/** An adapter's `createView`. The second form takes a collator's `compare` for sort keys that are not all strings. */
export interface CreateEntityView<T, Id extends EntityId> {
  <S extends SortKey = never, G extends SortKey = never>(
    options?: EntityViewOptions<T, S, G>,
  ): ChainableEntityView<T, Id, G>;
  <S extends SortKey, G extends SortKey = never>(
    options: CollatedEntityViewOptions<T, S, G>,
  ): ChainableEntityView<T, Id, G>;
}
