/** Saves the edits that closed tabs have left in their journals. */
import { TreapError } from '../../../../base/errors';
import type { MergeConflict } from '../../../../versions/merge/types';
import { decode, encode } from '../../../persist/codec';
import { TypeRegistry } from '../../../persist/types';
import type { StateLog } from '../../connection';
import { revisionOf } from '../../log/records';
import { merged } from '../../save';
import { defaultMerge, isWholeCollection, reportDropped } from '../conflicts';
import { fieldOf, isRecord, namesOf, withFields } from '../fields';
import { migrated, migrateStored, needsMigration, type Versioning } from '../migrate';
import { type Edits, editsOf, isObsolete, isStored, type Journal, removeJournals } from './journal';

/** The index of the last of the journal's earlier writes that was stored after all, or -1. */
const storedWriteOf = ({ writes }: Journal, { head }: StateLog): number =>
  writes.map((write) => isStored(write, head)).lastIndexOf(true);

/** Whether nobody else has written since the journal's tab last did. */
function isDirect(journal: Journal, log: StateLog): boolean {
  const write = journal.writes[storedWriteOf(journal, log)];
  if (write !== undefined) return write.commit === log.head.commits;
  return journal.revision === undefined ? log.entry.data === undefined : journal.revision === revisionOf(log.head);
}

function combine(log: StateLog, base: unknown, mine: unknown, conflicts: MergeConflict[]): unknown {
  const { data: theirs } = log.entry;
  const { merge } = log.options;
  // Nobody is there to be asked. The closed tab wins a value, but must not take back saved edits to a whole collection.
  const resolve = (conflict: MergeConflict): unknown => {
    conflicts.push(conflict);
    return isWholeCollection(conflict) ? conflict.theirs : conflict.mine;
  };
  if (merge === undefined) return defaultMerge(base, mine, theirs, { resolve });
  const result = merged(merge, base, mine, theirs);
  const untouched = namesOf(theirs).filter((name) => Object.is(fieldOf(base, name), fieldOf(mine, name)));
  return isRecord(result) ? withFields(result, untouched, (_, name) => fieldOf(theirs, name)) : result;
}

/** Gives the conflicts that it met. */
async function save(journal: Journal, edits: Edits, log: StateLog, versioning: Versioning): Promise<MergeConflict[]> {
  const replaced = journal.writes.filter(({ commit }) => commit === undefined);
  const receipts = [...replaced, journal].map(({ name }) => name);
  await log.transact(() => {
    if (isObsolete(journal, log) || !isDirect(journal, log)) return undefined;
    return { state: edits.mine, defaults: edits.defaults, version: journal.version, receipts };
  });
  if (isObsolete(journal, log)) return [];

  while (needsMigration(log, versioning.version)) await migrateStored(log, versioning);
  const types = new TypeRegistry(log.options.types);
  const states: unknown[] = [];
  for (const state of [edits.mine, edits.base, ...edits.written]) {
    const isOld = journal.version < versioning.version;
    states.push(isOld ? await migrated(versioning, decode(encode(state, types), types), journal.version) : state);
  }
  const [mine, ...bases] = states;
  let conflicts: MergeConflict[] = [];
  await log.transact(() => {
    conflicts = [];
    if (isObsolete(journal, log) || log.entry.data === undefined) return undefined;
    return { state: combine(log, bases[storedWriteOf(journal, log) + 1], mine, conflicts), receipts };
  });
  return conflicts;
}

/** A journal that cannot be saved now is reported, and stays for the next attempt. */
export async function recover(
  journals: readonly Journal[],
  database: string | undefined,
  log: StateLog,
  versioning: Versioning,
  onError: (error: unknown) => void,
): Promise<void> {
  const found: [Journal, Edits][] = [];
  // Saving one may compact the log that the next refers to, so all are read first.
  for (const journal of journals) {
    try {
      if (isObsolete(journal, log)) removeJournals(database, journal.name);
      else if (journal.version <= versioning.version) found.push([journal, editsOf(journal, log)]);
    } catch (error) {
      if (error instanceof TreapError && error.code === 'SAVE_CONFLICT') removeJournals(database, journal.name);
      onError(error);
    }
  }
  for (const [journal, edits] of found) {
    await save(journal, edits, log, versioning).then((conflicts) => {
      removeJournals(database, journal.name);
      reportDropped(conflicts, onError);
    }, onError);
  }
}
