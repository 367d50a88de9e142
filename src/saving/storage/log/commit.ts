/** Moves a backend from one head to the next, so that a crash at any point leaves one of the two whole. */
import { TreapError } from '../../../base/errors';
import { type Backend, HEAD, type RecordWrite } from '../backends/types';
import { type Head, NO_HEAD, removalsOf, type Span, type StoredHead, sealHead, unsealHead, WITNESS } from './records';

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

/** Removes the loose records. The state does not depend on this, so what fails is left to the next writer. */
async function sweep(backend: Backend, head: StoredHead): Promise<StoredHead> {
  if (head.loose.length === 0) return head;
  const swept = sealHead({ ...head, loose: [] });
  try {
    const isGone = await backend.write(head.text, removalsOf(head.loose));
    return isGone && (await backend.write(head.text, [[HEAD, swept.text]])) ? swept : head;
  } catch {
    return head;
  }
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

/** Without transactions, the head names new records before they are written, so that none is ever unaccounted for. */
async function commitInSteps(backend: Backend, change: Commit): Promise<StoredHead | undefined> {
  const { from, to, span, records } = change;
  const claim = sealHead({ ...from, loose: [...from.loose, span] });
  const next = sealHead({ ...to, loose: [...from.loose, ...to.loose] });
  let isDone = false;
  try {
    isDone =
      (await backend.write(from.text, [[HEAD, claim.text]])) &&
      (await backend.write(claim.text, records)) &&
      (await backend.write(claim.text, [[HEAD, next.text]]));
  } finally {
    if (!isDone) await abandon(backend, change, claim).catch(() => {});
  }
  return isDone ? sweep(backend, next) : undefined;
}

/** Gives the new head, or `undefined` if another writer changed the head first. */
export async function commit(backend: Backend, change: Commit): Promise<StoredHead | undefined> {
  if (!backend.atomic) return commitInSteps(backend, change);
  const { from, to, records } = change;
  const next = sealHead({ ...to, loose: [] });
  const writes: RecordWrite[] = [...records, [HEAD, next.text], ...removalsOf([...from.loose, ...to.loose])];
  return (await backend.write(from.text, writes)) ? next : undefined;
}

/** Removes every record that the head names, or just the head if it cannot be read. */
export async function erase(backend: Backend): Promise<void> {
  const [text] = await backend.read([HEAD]);
  let head = NO_HEAD;
  try {
    head = unsealHead(text);
  } catch {
    // Clearing is the way out of a damaged head.
  }
  const emptied = sealHead({ ...NO_HEAD, loose: [...head.loose, ...head.log] });
  const removals: RecordWrite[] = [...removalsOf(emptied.loose), [WITNESS, undefined], [HEAD, undefined]];
  // Over its quota, IndexedDB takes only a write that is all removals.
  const isErased = backend.atomic
    ? await backend.write(text, removals)
    : (await backend.write(text, [[HEAD, emptied.text]])) && (await backend.write(emptied.text, removals));
  if (isErased) return;
  throw new TreapError('SAVE_CONFLICT', 'Another writer saved while the storage was being cleared. Clear it again.');
}
