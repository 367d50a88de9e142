import { Text } from '@codemirror/state';
import * as text from 'evertreap/text';

/** Most keystrokes hold no line ending, and need no `split`. */
const codeMirrorText = (string) =>
  string === '' ? Text.empty : Text.of(string.includes('\n') ? string.split('\n') : [string]);

/** `lineAt` gives the line that holds an offset. */
export const texts = {
  evertreap: { ...text, lineAt: (version, offset) => text.line(version, text.positionAt(version, offset).line) },
  '@codemirror/state': {
    from: codeMirrorText,
    read: (version) => version.toString(),
    splice: (version, at, deleted, inserted) => version.replace(at, at + deleted, codeMirrorText(inserted)),
    line: (version, number) => version.line(number + 1).text,
    lineAt: (version, offset) => version.lineAt(offset).text,
    positionAt(version, offset) {
      const { number, from } = version.lineAt(offset);
      return { line: number - 1, character: offset - from };
    },
  },
};

/** Stands for a long string in the check that libraries agree. */
export function hashOf(string) {
  let hash = 0;
  for (let i = 0; i < string.length; i++) hash = (Math.imul(hash, 31) + string.charCodeAt(i)) | 0;
  return hash;
}
