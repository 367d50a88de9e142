/**
 * A browser does not let a closing page finish a write to IndexedDB, but `localStorage` is synchronous. So a page that
 * goes away with unsaved edits leaves them there as a journal, and the next tab to look saves them. Whoever does so
 * leaves a receipt under the journal's name, so it counts once even if the page comes back or two tabs find it.
 * This is a stored format: see docs/storage-format.md.
 */
import { TreapError } from '../../../../base/errors';
import { isPlainObject } from '../../../../base/structures';
import { decode, encode } from '../../../persist/codec';
import { TypeRegistry } from '../../../persist/types';
import type { StateLog } from '../../connection';
import type { Replica } from '../../log/reader';
import { receiptOf } from '../../log/receipts';
import { beyond, type Head, type Span } from '../../log/records';
import { withFields } from '../fields';

const FORMAT = 1;
export const JOURNAL_PREFIX = 'evertreap-unsaved:';

/** A larger state is not copied: its journal refers to the stored objects by their ids. */
const MAX_COPIED_BYTES = 250_000;

/** A write that was under way, or a journal that this one replaces. */
interface EarlierWrite {
  readonly name: string;
  /** A journal has none, since any commit may save it. */
  readonly commit: number | undefined;
  /** Whether it holds all the edits. */
  readonly isLast: boolean;
}

export interface Journal {
  readonly journal: number;
  readonly name: string;
  /** The `id` and `reset` of the head. */
  readonly id: string | undefined;
  readonly reset: string | undefined;
  readonly version: number;
  /** The stored state that the edits were made from. */
  readonly revision: string | undefined;
  /** The log whose objects the body refers to. */
  readonly log: readonly Span[];
  /** The oldest comes first. */
  readonly writes: readonly EarlierWrite[];
  readonly body: string;
}

export interface Edits {
  readonly base: unknown;
  readonly mine: unknown;
  readonly defaults: unknown;
  /** The state of each earlier write. */
  readonly written: readonly unknown[];
}

class Reference {
  constructor(readonly id: number) {}
}

function registryOf({ options, replica }: StateLog): TypeRegistry {
  const reference = {
    is: (value: unknown) => value instanceof Reference,
    encode: ({ id }: Reference) => id,
    decode: (id: number) => replica?.stream.table.values[id],
  };
  return new TypeRegistry({ 'evertreap.stored': reference, ...options.types });
}

/** A copy of what is new in `edits`, with references to the rest. */
function withReferences(edits: Edits, { stream: { table }, values }: Replica<unknown>): unknown {
  table.indexSome(Infinity);
  const copies = new Map<unknown, unknown>();
  function copy(value: unknown): unknown {
    const id = table.idOf(value);
    if (id !== undefined && id < values) return new Reference(id);
    if (!Array.isArray(value) && !isPlainObject(value)) return value;
    if (!copies.has(value)) {
      // A cycle ends here.
      copies.set(value, value);
      copies.set(value, Array.isArray(value) ? value.map(copy) : withFields(value, Object.keys(value), copy));
    }
    return copies.get(value);
  }
  return copy(edits);
}

const keyOf = (database: string, name: string): string => `${JOURNAL_PREFIX}${name}:${database}`;

/** Reading `localStorage` throws where the user has blocked it. */
function keysOf(database: string | undefined): string[] {
  try {
    if (database === undefined || typeof document === 'undefined') return [];
    return Object.keys(localStorage).filter((key) => key === keyOf(database, key.split(':', 2)[1]));
  } catch {
    return [];
  }
}

export function writeJournal(
  database: string,
  log: StateLog,
  header: Pick<Journal, 'name' | 'reset' | 'version' | 'revision' | 'writes'>,
  edits: Edits,
): void {
  const { head, replica } = log;
  const stored = head.bytes > MAX_COPIED_BYTES ? replica : undefined;
  const body = encode(stored ? withReferences(edits, stored) : edits, registryOf(log));
  const journal: Journal = { journal: FORMAT, ...header, id: head.id, log: stored ? head.log : [], body };
  localStorage.setItem(keyOf(database, header.name), JSON.stringify(journal));
}

/** Removes the journal of this name, or all those of the database. */
export function removeJournals(database: string | undefined, name?: string): void {
  for (const key of keysOf(database)) {
    if (name === undefined || key === keyOf(database as string, name)) localStorage.removeItem(key);
  }
}

/** The journals that this release can read. */
export function readJournals(database: string | undefined): Journal[] {
  return keysOf(database).flatMap((key) => {
    try {
      const journal = JSON.parse(localStorage.getItem(key) as string);
      return journal.journal === FORMAT ? [journal] : [];
    } catch {
      return [];
    }
  });
}

export function isStored({ name, commit }: EarlierWrite, head: Head): boolean {
  const receipt = receiptOf(head, name);
  return receipt !== undefined && receipt === (commit ?? receipt);
}

/** Whether its edits are stored already, or belong to a state that has been cleared since. */
export function isObsolete(journal: Journal, { head }: StateLog): boolean {
  if ((journal.id ?? head.id) !== head.id || journal.reset !== head.reset) return true;
  if (receiptOf(head, journal.name) !== undefined) return true;
  return journal.writes.some((write) => write.isLast && isStored(write, head));
}

export function editsOf(journal: Journal, log: StateLog): Edits {
  if (beyond(journal.log, log.head.log) !== undefined) return decode(journal.body, registryOf(log)) as Edits;
  throw new TreapError('SAVE_CONFLICT', 'The last edits of a closed tab are lost: the storage was compacted first.');
}
