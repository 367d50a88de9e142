import { mergeHistories } from '../history/merge';
import { mergeMaps, mergeObjects, mergeSets } from './keyed';
import { mergeArrays, mergeLists } from './sequences/items';
import { mergeTexts } from './sequences/text';
import type { Kinds } from './site';
import { mergeCalendars } from './structures/calendar';
import { mergePresents } from './structures/document';

/** Every kind of part that merges without comparators. */
export const KINDS: Kinds = {
  Object: mergeObjects,
  Map: mergeMaps,
  Set: mergeSets,
  Array: mergeArrays,
  list: mergeLists,
  text: mergeTexts,
  calendar: mergeCalendars,
  history: (base, mine, theirs, site) =>
    mergeHistories<unknown>(base, mine, theirs, (original, ours, other, options) =>
      mergePresents(original, ours, other, site.resolving(options?.resolve)),
    ),
};
