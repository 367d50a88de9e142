/**
 * Redux Toolkit's development checks walk the whole state on each action. These options make them walk what is new:
 * versions share most of their objects, so an object that has been checked once is not entered again.
 */
import { isImmutableDefault, type SerializableStateInvariantMiddlewareOptions } from '@reduxjs/toolkit';
import { structureOf } from '../../../base/structures';
import { entriesOf } from './entries';

/** How many new values of one tree are checked. More come only in a bulk load, which would set off the slowness warning. */
const SAMPLE = 200;

/** Every other structure is a few plain fields around these. */
const isTree = (value: unknown): boolean => ['root', 'list', 'text'].includes(structureOf(value) as string);

/** A tree is never changed in place, and need not be frozen to show it. */
const isImmutable = (value: unknown): boolean => isImmutableDefault(value) || isTree(value);

function createGetEntries(): (value: object) => [string, unknown][] {
  const seen = new WeakSet<object>();
  const isNew = (value: object): boolean => !seen.has(value) && Boolean(seen.add(value));
  const needsCheck = (value: unknown): boolean =>
    typeof value === 'object'
      ? value !== null && !seen.has(value)
      : !['string', 'number', 'boolean'].includes(typeof value);

  function newValuesOf(tree: object): [string, unknown][] {
    const found: [string, unknown][] = [];
    for (const { key = '*', value } of entriesOf(tree, isNew)) {
      if (found.length === SAMPLE) break;
      if (needsCheck(value)) found.push([typeof key === 'object' ? '*' : String(key), value]);
    }
    return found;
  }

  return (value) => {
    if (isTree(value)) return structureOf(value) === 'text' ? [] : newValuesOf(value);
    // What is not frozen may have been changed since it was seen.
    return isNew(value) || !Object.isFrozen(value) ? Object.entries(value) : [];
  };
}

/** What `developmentChecks` gives: options for Redux Toolkit's `getDefaultMiddleware`. */
export interface DevelopmentChecks {
  readonly immutableCheck: { readonly isImmutable: (value: unknown) => boolean };
  readonly serializableCheck: SerializableStateInvariantMiddlewareOptions;
}

/**
 * Options for one store's `getDefaultMiddleware`, with which its checks cost what an action changed. `serializableCheck`
 * holds further options for that check, such as `ignoredActions`. O(1).
 * @example middleware: (defaults) => defaults(developmentChecks()).concat(api.middleware)
 */
export function developmentChecks(
  serializableCheck: Omit<SerializableStateInvariantMiddlewareOptions, 'getEntries'> = {},
): DevelopmentChecks {
  return {
    immutableCheck: { isImmutable },
    // Filling Redux Toolkit's own cache would walk the whole state.
    serializableCheck: { disableCache: true, ...serializableCheck, getEntries: createGetEntries() },
  };
}
