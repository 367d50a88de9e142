/** The present of an undo tree from `evertreap/codemirror`. Two tabs always differ in their selections, which is no conflict. */
import { sameData } from '../../../base/equality';
import type { Fields } from '../../../base/structures';
import type { Site } from '../site';

function isDocumentVersion(value: unknown): value is Fields {
  const { codemirror, text, after } = Object(value);
  return codemirror === 1 && text !== undefined && Array.isArray(after);
}

/** Merges two presents of a history. Of a document it merges the text, and takes my selections. */
export function mergePresents(base: unknown, mine: unknown, theirs: unknown, site: Site): unknown {
  if (!isDocumentVersion(mine) || !isDocumentVersion(theirs)) return site.merge(base, mine, theirs);
  const text = site.child('text').merge(isDocumentVersion(base) ? base.text : undefined, mine.text, theirs.text);
  // Rebased steps fit only the text that they were made for, so they are left behind.
  return sameData(text, theirs.text) ? theirs : { codemirror: 1, text, before: mine.before, after: mine.after };
}
