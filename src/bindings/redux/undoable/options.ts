import type { Action } from '@reduxjs/toolkit';
import { checkFields, checkFunction, refuse } from '../../../base/arguments';
import type { UndoableOptions } from './types';

const CALLBACKS = ['filter', 'merge', 'groupBy', 'timeOf', 'labelOf'] as const;
const FLAGS = ['syncFilter', 'ignoreInitialState', 'neverSkipReducer'] as const;
const TYPES = [
  'initTypes',
  'clearHistoryType',
  'undoType',
  'redoType',
  'jumpType',
  'jumpToPastType',
  'jumpToFutureType',
];

export function checkOptions<State, A extends Action>(options: UndoableOptions<State, A>): UndoableOptions<State, A> {
  checkFields('options', options, ['limit', 'groupWithin', 'branches', 'name', ...CALLBACKS, ...FLAGS, ...TYPES]);
  for (const name of CALLBACKS) if (options[name] !== undefined) checkFunction(name, options[name]);
  for (const name of FLAGS) if (typeof (options[name] ?? false) !== 'boolean') refuse(name, 'a boolean', options[name]);
  if (options.groupWithin !== undefined && options.timeOf === undefined)
    refuse('timeOf', 'given along with groupWithin', undefined);
  if (options.merge !== undefined && options.syncFilter === false)
    refuse(
      'syncFilter',
      "left out with merge, where a filtered change is someone else's (group a drag with groupBy)",
      false,
    );
  return options;
}

export function typesOf(option: string, types: string | readonly string[] = []): readonly string[] {
  const list: readonly unknown[] = Array.isArray(types) ? types : [types];
  if (!list.every((type) => typeof type === 'string')) refuse(option, 'an action type, or an array of them', types);
  return list as readonly string[];
}
