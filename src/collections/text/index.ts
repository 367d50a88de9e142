export { diff, mapOffset, type TextSplice } from './diff';
export { applySplices, concat, from, slice, splice } from './edits';
export { line, lineCount, offsetAt, type Position, positionAt } from './lines';
export { equals, length, read, verify } from './reads';
export { chunks, indexOf, lines } from './scan';
export type { Text } from './state';
