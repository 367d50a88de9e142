export { createTotal } from './total';
export type {
  Direction,
  GroupedTotal,
  GroupedView,
  GroupSize,
  ListEntry,
  Total,
  TotalOptions,
  View,
  ViewOptions,
  ViewScanOptions,
  WindowOptions,
} from './types';
export { createView } from './view';
