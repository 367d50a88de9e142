/** Which part of a store's state is saved, and how a saved part is put back. */
import { refuse } from '../../../base/arguments';
import { isPlainObject } from '../../../base/structures';
import { fieldOf, hasField, isRecord, namesOf, withFields } from './fields';
import type { Access } from './stores/access';
import type { AutosaveOptions } from './types';

export interface Selection {
  readonly select: (state: unknown) => unknown;
  readonly restore: (state: unknown, saved: unknown) => unknown;
  /** Whether the user wrote `restore`, which may convert what it is given. */
  readonly isCustom: boolean;
}

const isAction = (value: unknown): boolean => typeof value === 'function';

/** Gives a function that leaves the actions out of a state. It looks at each object once. */
function createActionFilter(isDeep: boolean): (state: unknown) => unknown {
  const cache = new WeakMap<object, unknown>();
  function withoutActions(state: unknown): unknown {
    if (!isRecord(state)) return state;
    if (cache.has(state)) return cache.get(state);
    // A cycle ends here.
    cache.set(state, state);
    const data = withFields(state, Object.keys(state), (value) => {
      if (isAction(value)) return undefined;
      const inner = isDeep ? withoutActions(value) : value;
      return inner !== value && namesOf(inner).length === 0 ? undefined : inner;
    });
    cache.set(state, data);
    return data;
  }
  return withoutActions;
}

/** `next` with the actions of `state`, but for those inside data that `next` no longer has. */
function withActions(state: unknown, next: unknown, withoutActions: (state: unknown) => unknown): unknown {
  const data = withoutActions(state);
  if (data === state || !isRecord(next)) return next;
  return withFields(next, namesOf(state), (value, name) => {
    const [own, saved] = [fieldOf(state, name), fieldOf(data, name)];
    if (Object.is(own, saved) || isAction(value)) return value;
    if (isAction(own)) return own;
    return value === undefined && saved === undefined ? own : withActions(own, value, withoutActions);
  });
}

/** `target` with what `source` has at `path`. */
function copyPath(source: unknown, target: unknown, path: readonly string[], depth = 0): unknown {
  if (depth === path.length) return source;
  if (typeof target !== 'object' || target === null) return target;
  if (!isRecord(target)) refuse('A local field', 'in plain objects only, not in a history or array', path.join('.'));
  return withFields(target, [path[depth]], (value, name) => copyPath(fieldOf(source, name), value, path, depth + 1));
}

/** `state` with `saved` in the place of the fields that `selected` was picked from. */
function replacePicked(state: unknown, selected: unknown, saved: unknown): unknown {
  if (selected === state || !isPlainObject(state) || !isRecord(selected) || !isRecord(saved)) return saved;
  return withFields(state, Object.keys({ ...selected, ...saved }), (value, name) =>
    replacePicked(value, fieldOf(selected, name), fieldOf(saved, name)),
  );
}

/** `state` with those fields of `saved` that `select` picks. One that `saved` lacks goes, unless it has a default. */
function restorePicked(state: unknown, saved: unknown, select: Selection['select'], defaults: () => unknown): unknown {
  if (!isRecord(state) || !isRecord(saved)) return saved;
  // A `select` that names the fields to leave out also picks those that the store does not have yet.
  const widened = { ...saved, ...state };
  const selected = select(widened);
  if (selected === widened || !isRecord(selected)) return saved;
  return withFields(state, Object.keys(selected), (value, name) => {
    if (!hasField(saved, name)) return hasField(defaults(), name) ? value : undefined;
    return replacePicked(value, fieldOf(selected, name), saved[name]);
  });
}

const isPickedFrom = (state: unknown, selected: unknown): boolean =>
  selected === state ||
  (isRecord(state) &&
    isRecord(selected) &&
    Object.keys(selected).every((name) => name in state || selected[name] === undefined));

export function createSelection<S, T>(options: AutosaveOptions<S, T>, access: Access): Selection {
  const first = access.get();
  const { select, restore } = options as Partial<Selection>;
  const { local = [] } = options;
  if (!Array.isArray(local) || local.some((path) => typeof path !== 'string')) {
    refuse('local', "an array of field names, such as ['filter', 'ui.panel']", local);
  }
  if (select !== undefined && restore === undefined && !isPickedFrom(first, select(first))) {
    refuse('Without restore, the result of select', "some of the state's own fields", select(first));
  }
  const paths = local.map((path: string) => path.split('.'));
  const withLocal = (source: unknown, target: unknown): unknown =>
    paths.reduce((state, path) => copyPath(source, state, path), target);
  const withoutActions = createActionFilter(access.hasActions);
  let last: { readonly state: unknown; readonly part: unknown } | undefined;

  return {
    isCustom: restore !== undefined,
    select(state) {
      if (last === undefined || !Object.is(state, last.state)) {
        const shared = withLocal(undefined, state);
        last = { state, part: withoutActions(select ? select(shared) : shared) };
      }
      return last.part;
    },
    restore(state, saved) {
      let next = saved;
      if (restore) next = restore(state, saved);
      else if (select) next = restorePicked(state, saved, select, access.defaults);
      if (next === undefined) refuse('The result of restore', 'the next state', next);
      return withLocal(state, withActions(state, next, withoutActions));
    },
  };
}
