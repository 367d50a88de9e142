export {
  compareBy,
  compareBytes,
  compareDates,
  compareNatural,
  compareNumbers,
  compareStrings,
  compareTuples,
  reverse,
} from './comparators';
export { TreapError, type TreapErrorCode } from './errors';
export { createHandle } from './handle';
export type { Handle, TreapDraft } from './handle-types';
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
} from './types';
