/**
 * Finds the table in a state, wherever that state has been. What was learnt about a table is kept here, outside the
 * state, so that each is converted or checked once.
 */
import { describe, TreapError } from '../../../../base/errors';
import { checkFormat } from '../../../../base/formats';
import { isDraft } from '../../../../tree/drafts';
import { type Fields, hasFields, undrafted } from '../entities';
import { isInOrder, linked } from './checks';
import { type FirstTable, fromFirstFormat, fromIds, fromToolkit, listsEntities } from './convert';
import { type Schema, sortEntities } from './schema';
import { buildTable, EMPTY_TABLE, entitiesOf, rowOf, type Table } from './table';

export interface Tables<T> {
  /** A table that lists each entity of the state once, in the order that was saved. */
  readonly read: (state: unknown) => Table<T>;
  /** The same table in the order of today's comparer, as an edit needs it. */
  readonly sorted: (table: Table<T>) => Table<T>;
  /** Notes that the adapter made this table. */
  readonly trust: (table: Table<T>) => Table<T>;
  /** Notes a state that `getInitialState` gave. */
  readonly noteInitial: (state: Fields) => void;
  /** The fields in which `read` found Redux Toolkit's entities. The next edit takes them away. */
  readonly oldFields: (state: unknown) => readonly string[];
}

interface Conversion<T> {
  readonly ids: unknown;
  readonly stored: unknown;
  readonly table: Table<T> | undefined;
}

export const checkTable = <T>(stored: unknown): Table<T> | FirstTable<T> =>
  checkFormat(stored, 'collection', 'getInitialState()', 2) as Table<T> | FirstTable<T>;

export function createTables<T>(schema: Schema<T>): Tables<T> {
  const trusted = new WeakSet<object>([EMPTY_TABLE]);
  /** The tables of initial states that have no `ids` or `entities` of the user's own. */
  const initial = new WeakSet<object>();
  const opened = new WeakMap<object, Table<T>>();
  const resorted = new WeakMap<object, Table<T>>();
  const conversions = new WeakMap<object, Conversion<T>>();
  let lastOpened: Table<T> = EMPTY_TABLE;
  let lastTrusted: Table<T> = EMPTY_TABLE;
  /** Whether any slice of this adapter has an `ids` or an `entities` in its extra state. */
  let namesAreTaken = false;

  function open(stored: unknown): Table<T> {
    if (stored === lastTrusted || trusted.has(stored as object)) return stored as Table<T>;
    const known = opened.get(stored as object);
    if (known !== undefined) return known;
    const table = checkTable<T>(stored);
    lastOpened =
      table.collection === 1
        ? fromFirstFormat(schema, table)
        : (linked(schema, table, lastOpened) ?? fromIds(schema, table));
    opened.set(table, lastOpened).set(lastOpened, lastOpened);
    return lastOpened;
  }

  /** redux-persist leaves the saved `ids` and `entities` beside the table of the initial state. */
  function convert(stored: unknown, ids: unknown, entities: Fields): Table<T> | undefined {
    const saved = fromToolkit(schema, ids, entities);
    if (saved === undefined || stored === undefined) return saved;
    const table = open(stored);
    if (ids === undefined) return saved.byId === null ? undefined : saved;
    // Empty fields that a slice still declares must not hide a table that was saved.
    if (saved.byId === null && table.byId !== null && !initial.has(table)) return table;
    if (checkTable(stored).collection !== 1) return saved;
    // Format 1 ignored the saved entities, so its table holds what the user did afterwards.
    const older = entitiesOf(saved).filter((entity) => rowOf(table, schema.idOf(entity)) === undefined);
    return buildTable(sortEntities(schema, older.concat(entitiesOf(table))), schema.keyFor);
  }

  /** Another slice may have taken the names, so a state is judged by its own table and fields too. */
  function areUsersOwn(stored: Table<T>, ids: unknown, entities: Fields): boolean {
    if (!namesAreTaken || initial.has(stored)) return false;
    // An edit would have taken Redux Toolkit's fields away.
    return !listsEntities(ids, entities) || (trusted.has(stored) && stored.byId !== null);
  }

  function converted(state: Fields | undefined): Table<T> | undefined {
    if (state?.entities === undefined) return undefined;
    const [stored, ids, entities] = [state.treap, state.ids, state.entities].map(undrafted);
    if (!hasFields(entities)) return undefined;
    if (stored !== undefined && areUsersOwn(stored as Table<T>, ids, entities)) return undefined;
    // Without `ids`, it is more likely a field of the user's own, unless the table has had no entities added.
    if (ids === undefined && stored !== undefined && open(stored).byId !== null && !initial.has(open(stored)))
      return undefined;
    const known = conversions.get(entities);
    if (known !== undefined && known.ids === ids && known.stored === stored) return known.table;
    const table = convert(stored, ids, entities);
    conversions.set(entities, { ids, stored, table });
    return table;
  }

  function read(state: unknown): Table<T> {
    const fields = state as Fields | undefined;
    const table = converted(fields);
    if (table !== undefined) return table;
    // Reading it through a draft would make a proxy for it.
    const stored = isDraft(fields) ? Object.getOwnPropertyDescriptor(fields, 'treap')?.value : fields?.treap;
    if (stored !== undefined) return stored === lastTrusted ? lastTrusted : open(undrafted(stored));
    throw new TreapError(
      'INVALID_ROOT',
      `${describe(state)} is not the state of an adapter. Pass what getInitialState() gave, which in a history is under \`present\`.`,
    );
  }

  function trust(table: Table<T>): Table<T> {
    trusted.add(table);
    lastOpened = lastTrusted = table;
    return table;
  }

  function sorted(table: Table<T>): Table<T> {
    if (trusted.has(table)) return table;
    const known = resorted.get(table);
    if (known !== undefined) return known;
    if (isInOrder(schema, table, lastTrusted)) return trust(table);
    const fresh = buildTable(sortEntities(schema, entitiesOf(table)), schema.keyFor);
    resorted.set(table, fresh);
    return trust(fresh);
  }

  return {
    read,
    sorted,
    trust,
    noteInitial(state) {
      trusted.add(state.treap as object);
      if ('ids' in state || 'entities' in state) namesAreTaken = true;
      else initial.add(state.treap as object);
    },
    oldFields: (state) => (converted(state as Fields) === undefined ? [] : ['ids', 'entities']),
  };
}
