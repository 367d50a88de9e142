export { type Cursor, createCursor } from './cursor';
export { toDot } from './dot';
export { toText } from './draw';
export type { PictureOptions } from './labels';
export { type Sharing, sharing } from './sharing';
export { type NodeView, viewOf, type WalkOrder } from './view';
