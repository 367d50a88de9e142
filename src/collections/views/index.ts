export { createTotal } from './totals/total';
export type {
  ChainableGroupedTotal,
  ChainableTotal,
  GroupedTotal,
  ListEntry,
  Total,
  TotalOptions,
} from './totals/types';
export type {
  ChainableGroupedView,
  ChainableView,
  Direction,
  GroupedView,
  GroupSize,
  MinMax,
  View,
  ViewOptions,
  ViewScanOptions,
  WindowOptions,
} from './types';
export { createView } from './view';
