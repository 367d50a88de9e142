import type { Action, PayloadAction } from '@reduxjs/toolkit';
import type { HistoryOptions } from '../../../versions/history/record';
import type { MergeStates } from '../../../versions/history/selective';
import type { Group, History } from '../../../versions/history/state';

/** Redux 5's type of this name, which Redux Toolkit 1.9 lacks. */
export interface UnknownAction extends Action<string> {
  [field: string]: unknown;
}

/** `NoInfer`, for compilers older than 5.4 too. */
export type NoInference<T> = [T][T extends unknown ? 0 : never];

/** What a callback knows of an action: itself, the state it gave, and the history before it. */
type ActionCallback<State, A, Result> = (action: A, state: State, history: History<State>) => Result;

export interface UndoableOptions<State, A extends Action = UnknownAction> extends HistoryOptions {
  /** Starts the type of each of its actions. Give each undoable reducer in a store its own. Default: `'history'`. */
  readonly name?: string | undefined;
  /** Whether an action makes an undo step. One that does not still changes the present. Default: all do. */
  readonly filter?: ActionCallback<State, A, boolean> | undefined;
  /** A three-way merge, such as `createMerge` gives. With it, what a filtered action changed is someone else's, and undo leaves it. */
  readonly merge?: MergeStates<NoInference<State>> | undefined;
  /** Whether filtered changes become part of the present step. If not, undo and redo skip them. Default: true. */
  readonly syncFilter?: boolean | undefined;
  /** Actions of one group, one after another, make one undo step. */
  readonly groupBy?: ActionCallback<State, A, Group | null | undefined> | undefined;
  /** The time of an action, for `groupWithin` and `asOf`. A reducer must not read a clock, so put it in the action. */
  readonly timeOf?: ActionCallback<State, A, number | undefined> | undefined;
  /** The label of an undo step. Default: the type of its first action. */
  readonly labelOf?: ActionCallback<State, A, string | undefined> | undefined;
  /** Whether the first step replaces the initial or cleared state, so that undo never returns to it. Default: false. */
  readonly ignoreInitialState?: boolean | undefined;
  /** Whether the reducer also sees undo, redo and the like, after they have moved the history. Default: false. */
  readonly neverSkipReducer?: boolean | undefined;
  /** The types of the actions that start again from the reducer's initial state, with no history. Default: none. */
  readonly initTypes?: string | readonly string[] | undefined;
  /** The types of the actions that forget all but the present. `actions.clear` takes the first. */
  readonly clearHistoryType?: string | readonly string[] | undefined;
  /** The type of `actions.undo`, in place of the one that `name` gives. */
  readonly undoType?: string | undefined;
  /** The type of `actions.redo`, in place of the one that `name` gives. */
  readonly redoType?: string | undefined;
  /** The type of `actions.jump`, in place of the one that `name` gives. */
  readonly jumpType?: string | undefined;
  /** The type of an action that goes to the past state at its `index`, where 0 is the oldest. Default: none. */
  readonly jumpToPastType?: string | undefined;
  /** The type of an action that goes to the future state at its `index`, where 0 is the next. Default: none. */
  readonly jumpToFutureType?: string | undefined;
}

/** redux-undo's helpers ask for a history with a `past` and a `future`, which they never read and ours does not have. */
type HelperCallback<State, A, Result> = (
  action: A,
  state: State,
  history: History<State> & { readonly past: never; readonly future: never },
) => Result;

/** The options as `undoable` takes them: `filter` and `groupBy` may also come from redux-undo's helpers. */
export interface UndoableInput<State, A extends Action> extends Omit<UndoableOptions<State, A>, 'filter' | 'groupBy'> {
  readonly filter?: HelperCallback<State, A, boolean> | undefined;
  readonly groupBy?: HelperCallback<State, A, Group | null | undefined> | undefined;
}

/** An action creator that `addCase`, `isAnyOf` and listeners accept, as they do Redux Toolkit's. */
export interface UndoActionCreator<Input extends unknown[], Made extends Action> {
  (...input: Input): Made;
  readonly type: string;
  readonly match: (action: unknown) => action is Made;
}

/** An action creator that may be a plain function. */
interface AnyCreator<Input extends unknown[], Made extends Action> {
  (...input: Input): Made;
  readonly type?: string;
  readonly match?: (action: unknown) => action is Made;
}

/** Action creators, which may be plain functions. Their actions cost what the functions of `evertreap/history` do. */
export interface UndoActions {
  readonly undo: AnyCreator<[], Action<string>>;
  readonly redo: AnyCreator<[], Action<string>>;
  /** Redoes a positive number of steps, or undoes a negative one. */
  readonly jump: AnyCreator<[steps: number], PayloadAction<number>>;
  /** Goes to a revision by its id. */
  readonly goTo: AnyCreator<[id: number], PayloadAction<number>>;
  /** Forgets all but the present. */
  readonly clear: AnyCreator<[], Action<string>>;
}

/** The action creators that `undoable` makes, each with `type` and `match`. */
export interface UndoActionCreators extends UndoActions {
  readonly undo: UndoActionCreator<[], Action<string>>;
  readonly redo: UndoActionCreator<[], Action<string>>;
  readonly jump: UndoActionCreator<[steps: number], PayloadAction<number>>;
  readonly goTo: UndoActionCreator<[id: number], PayloadAction<number>>;
  readonly clear: UndoActionCreator<[], Action<string>>;
}

/** What a store may be preloaded with: a history, a bare state, or what redux-undo saved. */
export type Preloaded<State> =
  | History<State>
  | State
  | { readonly past: readonly State[]; readonly present: State; readonly future: readonly State[] };

/** The types of a reducer's arguments after the action. */
export type ExtraOf<R> = R extends (state: never, action: never, ...extra: infer Extra) => unknown ? Extra : [];

type UnlessOptional<Extra> = [] extends Extra ? [] : Extra;

/** What `undoable` returns. */
export interface Undoable<State, A extends Action = UnknownAction, Extra extends unknown[] = []> {
  /** Where further arguments are optional it is also a plain reducer, fit for an array's `reduce`. */
  (state: Preloaded<State> | undefined, action: A | UnknownAction, ...extra: UnlessOptional<Extra>): History<State>;
  (state: Preloaded<State> | undefined, action: A | UnknownAction, ...extra: Extra): History<State>;
  readonly actions: UndoActionCreators;
  /**
   * The history that the reducer would make of its slice of the store, even when redux-persist has just put a bare
   * state there. The same slice gives the same history. O(log n).
   */
  readonly selectHistory: (state: Preloaded<State>, ...extra: Extra) => History<State>;
}

/** A reducer of a history and its actions, as you might write them by hand. */
interface HandWritten<State, A extends Action, Extra extends unknown[]> {
  (state: Preloaded<State> | undefined, action: A | UnknownAction, ...extra: Extra): History<State>;
  readonly actions: UndoActions;
  readonly selectHistory?: undefined;
}

/** A reducer whose state is a history: what `undoable` returns, or a stand-in for it. */
export type UndoableReducer<State, A extends Action = UnknownAction, Extra extends unknown[] = []> =
  Undoable<State, A, Extra> | HandWritten<State, A, Extra>;
