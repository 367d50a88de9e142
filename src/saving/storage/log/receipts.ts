/**
 * A write can be applied although its reply is lost. Each commit leaves its writer's name and its own number in the
 * head, as a receipt that outlasts compactions. A writer takes a new name after each failure, so the receipt for a
 * failed write is never overwritten, and the next head that it reads tells it what happened.
 */
import { type Head, MAX_RECEIPTS } from './records';

export interface Outcomes {
  /** Called once the write is known to be stored. For one that seemed to fail, that is during a later read. */
  readonly onStored?: (revision: string) => void;
  /** Called if so many other writers came after a failed write that its receipt, if it had one, is gone. */
  readonly onUnknown?: () => void;
}

/** A write that is under way, or that reported failure. */
export interface UnconfirmedWrite extends Outcomes {
  readonly name: string;
  readonly commit: number;
  readonly revision: string;
}

export const receiptOf = ({ receipts }: Head, writer: string): number | undefined =>
  receipts.find(([name]) => name === writer)?.[1];

/** Whether a receipt for the commit with this number would have been pushed out of the head. */
export const isForgotten = ({ receipts }: Head, commit: number): boolean =>
  receipts.length >= MAX_RECEIPTS && receipts[0][1] > commit;

/** Reports what `head` shows of each write, and gives those that a slow backend might still apply. */
export function confirm(writes: readonly UnconfirmedWrite[], head: Head): UnconfirmedWrite[] {
  return writes.filter(({ name, commit, revision, onStored, onUnknown }) => {
    if (receiptOf(head, name) === commit) onStored?.(revision);
    else if (isForgotten(head, commit)) onUnknown?.();
    return head.commits === commit - 1;
  });
}
