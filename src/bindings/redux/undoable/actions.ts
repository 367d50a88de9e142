/** The actions that move a history, and their creators. */
import type { Action } from '@reduxjs/toolkit';
import { checkInteger, refuse } from '../../../base/arguments';
import { stateOf } from '../../../versions/history/restore';
import { type History, redoDepth, undoDepth } from '../../../versions/history/state';
import { goTo, redo, undo } from '../../../versions/history/travel';
import type { UndoActionCreator, UndoActions, UndoableOptions } from './types';

export type Travel = <State>(history: History<State>, amount: number) => History<State>;

export function typesOf(option: string, types: string | readonly string[] = []): readonly string[] {
  const list: readonly unknown[] = Array.isArray(types) ? types : [types];
  if (!list.every((type) => typeof type === 'string')) refuse(option, 'an action type, or an array of them', types);
  return list as readonly string[];
}

const jump: Travel = (history, steps) => (steps < 0 ? undo(history, -steps) : redo(history, steps));

const jumpToPast: Travel = (history, index) => {
  const depth = undoDepth(stateOf(history));
  return checkInteger('index', index) >= 0 && index < depth ? undo(history, depth - index) : history;
};

const jumpToFuture: Travel = (history, index) => {
  const ahead = redoDepth(stateOf(history));
  return checkInteger('index', index) >= 0 && index < ahead ? redo(history, index + 1) : history;
};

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
): { actions: UndoActions; travels: Map<string, Travel>; clearTypes: readonly string[] } {
  const travels = new Map<string, Travel>();
  function register(option: keyof typeof options & `${string}Type`, travel: Travel, fallback?: string): string {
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

  const actions: UndoActions = {
    undo: creator(undoType, () => ({})),
    redo: creator(redoType, () => ({})),
    jump: creator(jumpType, (steps: number) => ({ payload: checkInteger('steps', steps) })),
    goTo: creator(`${name}/goTo`, (id: number) => ({ payload: id })),
    clear: creator(clearTypes[0], () => ({})),
  };
  return { actions, travels, clearTypes };
}
