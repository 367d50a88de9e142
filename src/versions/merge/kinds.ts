import { mergeMaps, mergeObjects, mergeSets } from './keyed';
import { mergeArrays, mergeLists } from './sequences/items';
import { mergeTexts } from './sequences/text';
import type { Kinds } from './site';
import { mergeHistories } from './structures/history';

/** Every kind of part that merges without comparators. */
export const KINDS: Kinds = {
  Object: mergeObjects,
  Map: mergeMaps,
  Set: mergeSets,
  Array: mergeArrays,
  list: mergeLists,
  text: mergeTexts,
  history: mergeHistories,
};
