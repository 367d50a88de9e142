/** The actions that move a history, and their creators. */
import type { Action } from '@reduxjs/toolkit';
import { checkInteger, refuse } from '../../../base/arguments';
import { stateOf } from '../../../versions/history/restore';
import { createSelectiveUndo } from '../../../versions/history/selective';
import { type History, idAt, redoDepth, undoDepth } from '../../../versions/history/state';
import { typesOf } from './options';
import type { UndoActionCreator, UndoActionCreators, UndoableOptions } from './types';

type Travel<State> = (history: History<State>, amount: number) => History<State>;

function creator<Input extends unknown[], Fields>(
  type: string,
  fieldsOf: (...input: Input) => Fields,
): UndoActionCreator<Input, Action<string> & Fields> {
  return Object.assign((...input: Input) => ({ type, ...fieldsOf(...input) }), {
    type,
    match: (action: unknown): action is Action<string> & Fields => (action as Action | undefined)?.type === type,
    toString: () => type,
  });
}

export function createActions<State, A extends Action>(
  name: string,
  options: UndoableOptions<State, A>,
): { actions: UndoActionCreators; travels: Map<string, Travel<State>>; clearTypes: readonly string[] } {
  // Without `merge` the history has no one else's changes, and these are the plain moves.
  const { undo, redo, goTo } = createSelectiveUndo<State>(options.merge ?? ((_base, _mine, theirs) => theirs));
  const jump: Travel<State> = (history, steps) => (steps < 0 ? undo(history, -steps) : redo(history, steps));
  const jumpToPast: Travel<State> = (history, index) => {
    const state = stateOf(history);
    return checkInteger('index', index) >= 0 && index < undoDepth(state) ? goTo(history, idAt(state, index)) : history;
  };
  const jumpToFuture: Travel<State> = (history, index) => {
    const state = stateOf(history);
    const isAhead = checkInteger('index', index) >= 0 && index < redoDepth(state);
    return isAhead ? goTo(history, idAt(state, undoDepth(state) + 1 + index)) : history;
  };

  const travels = new Map<string, Travel<State>>();
  function register(option: keyof typeof options & `${string}Type`, travel: Travel<State>, fallback?: string): string {
    const type = options[option] ?? fallback;
    if (typeof type === 'string') travels.set(type, travel);
    else if (type !== undefined) refuse(option, 'a string', type);
    return type as string;
  }
  const undoType = register('undoType', (history) => undo(history), `${name}/undo`);
  const redoType = register('redoType', (history) => redo(history), `${name}/redo`);
  const jumpType = register('jumpType', jump, `${name}/jump`);
  register('jumpToPastType', jumpToPast);
  register('jumpToFutureType', jumpToFuture);
  travels.set(`${name}/goTo`, goTo);
  const clearTypes = [...typesOf('clearHistoryType', options.clearHistoryType), `${name}/clear`];

  const actions: UndoActionCreators = {
    undo: creator(undoType, () => ({})),
    redo: creator(redoType, () => ({})),
    jump: creator(jumpType, (steps: number) => ({ payload: checkInteger('steps', steps) })),
    goTo: creator(`${name}/goTo`, (id: number) => ({ payload: id })),
    clear: creator(clearTypes[0], () => ({})),
  };
  return { actions, travels, clearTypes };
}
