/** Converts a state that an earlier version of the app has saved. */
import { refuse } from '../../../base/arguments';
import { validated } from '../../persist/validate';
import type { StateLog } from '../connection';
import { revisionOf } from '../log/records';
import { type Outline, pruneOutline } from './defaults';

export interface Versioning {
  readonly version: number;
  readonly migrate: ((saved: unknown, from: number) => unknown) | undefined;
}

export const needsMigration = (log: StateLog, version: number): boolean =>
  log.entry.data !== undefined && log.head.version < version;

/** `saved` must be a copy that nothing else holds, since `migrate` may change it in place. */
export async function migrated({ migrate }: Versioning, saved: unknown, from: number): Promise<unknown> {
  const state = migrate ? await migrate(saved, from) : saved;
  return state === undefined ? refuse('The result of migrate', 'the converted state', state) : state;
}

/** Stores the converted state, unless another writer gets in first. If `migrate` throws, nothing is written. */
export async function migrateStored(log: StateLog, versioning: Versioning): Promise<void> {
  const { entry, head } = await log.readCopy();
  if (entry.data === undefined || head.version >= versioning.version) return void (await log.catchUp());
  const state = validated(await migrated(versioning, entry.data, head.version), log.options.validate);
  await log.catchUp();
  await log.transact(() => {
    if (revisionOf(log.head) !== revisionOf(head)) return undefined;
    // A field that the migration removed starts from its default again.
    const defaults = pruneOutline(log.entry.defaults as Outline | undefined, undefined, log.entry.data, state);
    return { state, defaults, version: versioning.version, compacts: true };
  });
}
