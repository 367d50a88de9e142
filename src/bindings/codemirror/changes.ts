/** CodeMirror counts every change in the old document. A splice counts in the text that the earlier splices left. */
import { ChangeSet, Text as Lines } from '@codemirror/state';
import { diff, length, splice, type Text } from '../../collections/text';

export function applyChanges(text: Text, changes: ChangeSet): Text {
  changes.iterChanges((from, to, at, _end, inserted) => {
    text = splice(text, at, to - from, inserted.toString());
  });
  return text;
}

export function changesBetween(before: Text, after: Text): ChangeSet {
  let shift = 0;
  const changes = Array.from(diff(before, after), ({ at, deleted, inserted }) => {
    const from = at - shift;
    shift += inserted.length - deleted;
    // Given a string, CodeMirror would also split it at a CR, which a document with a `lineSeparator` may hold.
    return { from, to: from + deleted, insert: Lines.of(inserted.split('\n')) };
  });
  return ChangeSet.of(changes, length(before));
}
