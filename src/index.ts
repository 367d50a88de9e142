export {
  compareBy,
  compareBytes,
  compareDates,
  compareNatural,
  compareNumbers,
  compareStrings,
  compareTuples,
  reverse,
} from './base/comparators';
export { TreapError, type TreapErrorCode } from './base/errors';
export type {
  Balance,
  Change,
  Comparator,
  Entry,
  EntryInput,
  HandleOptions,
  Range,
  Resolver,
  ScanOptions,
  Treap,
  TreapRoot,
} from './base/types';
export { createHandle } from './handle/create';
export { type Conflict, reconcile, revert } from './handle/reconcile';
export type { Handle, TreapDraft } from './handle/types';
