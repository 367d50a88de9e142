import { diff, splice, type Text } from '../../../collections/text';
import type { MergePart } from '../site';
import { type Edit, editsOf } from './edits';

/** Both sides' insertions stay, and what either deleted goes, so texts have no conflicts. */
export const mergeTexts: MergePart<Text> = (base = null, mine, theirs) => {
  const sideOf = (text: Text): (Edit<string> & { side: Text })[] =>
    editsOf(diff(base, text)).map((edit) => ({ ...edit, side: text }));
  // The sort is stable, so theirs comes first. But what was typed before a word stays before the word's replacement.
  const edits = [...sideOf(theirs), ...sideOf(mine)].sort(
    (a, b) => a.from - b.from || Number(a.to > a.from) - Number(b.to > b.from),
  );
  let merged = base;
  let shift = 0;
  let reached = 0;
  edits.forEach((edit, index) => {
    const last = edits[index - 1];
    const isRepeat =
      last?.inserted === edit.inserted && last.side !== edit.side && (last.from === edit.from || edit.from < last.to);
    const inserted = isRepeat ? '' : edit.inserted;
    const from = Math.max(edit.from, reached);
    reached = Math.max(edit.to, reached);
    merged = splice(merged, from + shift, reached - from, inserted);
    shift += inserted.length - (reached - from);
  });
  return merged;
};
