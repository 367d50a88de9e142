export type { Link } from './link';
export { type Connection, createPublisher, type Publisher, type PublisherOptions } from './publisher';
export { openReader, type Reader } from './reader';
export type { Snapshot } from './snapshot';
export { openStatic, toStatic } from './static';
