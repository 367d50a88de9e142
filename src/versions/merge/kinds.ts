import { mergeHistories } from '../history/merge';
import { mergeMaps, mergeSets } from './keyed';
import { mergeArrays, mergeLists } from './sequences/items';
import { mergeTexts } from './sequences/text';
import type { Kinds } from './site';
import { mergeCalendars } from './structures/calendar';
import { mergePresents } from './structures/document';
import { mergeEntityStates } from './structures/entity-state';

/** Every kind of part that merges without comparators. */
export const KINDS: Kinds = {
  Object: /* @__PURE__ */ mergeEntityStates(),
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
