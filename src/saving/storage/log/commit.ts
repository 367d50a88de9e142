/** Moves a backend from one head to the next, so that a crash at any point leaves one of the two whole. */
import { type Backend, HEAD, type RecordWrite } from '../backends/types';
import {
  type Head,
  NO_HEAD,
  newName,
  nextHead,
  removalsOf,
  type Span,
  type StoredHead,
  sealHead,
  unsealHead,
  WITNESS,
} from './records';

export interface Commit {
  readonly from: StoredHead;
  /** Its `loose` are the records that it makes needless. */
  readonly to: Head;
  readonly span: Span;
  readonly records: readonly RecordWrite[];
}

export async function readHead(backend: Backend): Promise<StoredHead> {
  return unsealHead((await backend.read([HEAD]))[0]);
}

/** Removes the loose records of a head that this writer wrote, unless another gets in first. */
async function sweep(backend: Backend, head: StoredHead): Promise<StoredHead> {
  if (head.loose.length === 0) return head;
  const swept = sealHead({ ...head, loose: [] });
  const isGone = await backend.write(head.text, removalsOf(head.loose));
  return isGone && (await backend.write(head.text, [[HEAD, swept.text]])) ? swept : head;
}

/** Removes whatever records are loose now, and says whether it did. */
export async function removeLoose(backend: Backend): Promise<boolean> {
  const head = await readHead(backend);
  if (head.loose.length === 0) return true;
  // An empty span changes the head first, which stops a writer whose claim is among them.
  const own = sealHead({ ...head, loose: [...head.loose, [newName(), 0, 0]] });
  return (await backend.write(head.text, [[HEAD, own.text]])) && (await sweep(backend, own)).loose.length === 0;
}

/** Gives back the space of a commit that did not go through, which matters most when the disk is full. */
async function abandon(backend: Backend, { from, span }: Commit, claim: StoredHead): Promise<void> {
  const head = await readHead(backend);
  // A write may take effect and still report failure.
  const isStored = head.log.some(([name, , to]) => name === span[0] && to >= span[2]);
  if (head.text === claim.text) {
    await sweep(backend, head);
  } else if (head.text === from.text && head.loose.length > 0) {
    // There was no room even for the claim. The head changes first, to stop any writer whose records these are.
    await backend.write(head.text, [[HEAD, sealHead({ ...head, loose: [] }).text], ...removalsOf(head.loose)]);
  } else if (!isStored) {
    await backend.write(head.text, removalsOf([span]));
  }
}

/** `records`, in writes that the backend takes without a long pause. */
function batchesOf(records: readonly RecordWrite[], { maxWriteLength = Infinity }: Backend): RecordWrite[][] {
  const batches: RecordWrite[][] = [[]];
  let length = 0;
  for (const record of records) {
    if (length > maxWriteLength) {
      batches.push([]);
      length = 0;
    }
    batches[batches.length - 1].push(record);
    length += record[1]?.length ?? 0;
  }
  return batches;
}

/** Without one transaction, the head names new records before they are written, so that none is ever unaccounted for. */
async function commitInSteps(backend: Backend, change: Commit, onClaim: () => void): Promise<StoredHead | undefined> {
  const { from, to, span, records } = change;
  const claim = sealHead({ ...from, loose: [...from.loose, span] });
  const next = sealHead({ ...to, loose: [...from.loose, ...to.loose] });
  let isDone = false;
  try {
    if (!(await backend.write(from.text, [[HEAD, claim.text]]))) return undefined;
    onClaim();
    for (const batch of batchesOf(records, backend)) if (!(await backend.write(claim.text, batch))) return undefined;
    isDone = await backend.write(claim.text, [[HEAD, next.text]]);
  } finally {
    if (!isDone) await abandon(backend, change, claim).catch(() => {});
  }
  // The state does not depend on the sweep, so what fails is left to the next writer.
  return isDone ? sweep(backend, next).catch(() => next) : undefined;
}

/**
 * Gives the new head, or `undefined` if another writer changed the head first. After `onClaim`, others may remove the
 * commit's records unless it goes through, so their keys must not be used again.
 */
export async function commit(backend: Backend, change: Commit, onClaim: () => void): Promise<StoredHead | undefined> {
  if (!backend.atomic || batchesOf(change.records, backend).length > 1) return commitInSteps(backend, change, onClaim);
  const { from, to, records } = change;
  const next = sealHead({ ...to, loose: [] });
  const writes: RecordWrite[] = [...records, [HEAD, next.text], ...removalsOf([...from.loose, ...to.loose])];
  return (await backend.write(from.text, writes)) ? next : undefined;
}

/**
 * Removes every record that the head names, and says whether it did, which it does not if another writer got in first.
 * `known` stands in for a head that is lost or damaged. A storage that was ever reset keeps an empty head, which tells
 * a tab that slept through the reset.
 */
export async function erase(backend: Backend, known: Head, reset?: string): Promise<boolean> {
  const [text] = await backend.read([HEAD]);
  let head = known;
  try {
    if (text !== undefined) head = unsealHead(text);
  } catch {
    // Clearing is the way out of a damaged head.
  }
  // If this very reset was applied already, what is stored now came after it.
  if (reset !== undefined && head.reset === reset && head !== known) return removeLoose(backend);
  const loose = [...head.loose, ...head.log];
  const mark = reset === undefined ? { version: 0 } : { reset };
  const empty = nextHead(head, [], { log: [], loose: [], bytes: 0, ...mark });
  const last = empty.reset === undefined ? undefined : sealHead(empty).text;
  const removals: RecordWrite[] = [...removalsOf(loose), [WITNESS, undefined]];
  if (backend.atomic) {
    return backend.write(text, [...removals, [HEAD, last]]).catch(async (error) => {
      // Over its quota, IndexedDB takes only a write that is all removals.
      if (last === undefined || !(await backend.write(text, [...removals, [HEAD, undefined]]))) throw error;
      return backend.write(undefined, [[HEAD, last]]);
    });
  }
  const claim = sealHead(last === undefined ? { ...NO_HEAD, loose } : { ...empty, loose }).text;
  return (await backend.write(text, [[HEAD, claim]])) && backend.write(claim, [...removals, [HEAD, last]]);
}
