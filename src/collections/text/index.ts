export { diff, mapOffset, type TextSplice } from './diff';
export { concat, from, slice, splice } from './edits';
export { line, lineCount, offsetAt, type Position, positionAt } from './lines';
export { length, read, verify } from './reads';
export type { Text } from './state';
