/** Why a {@link TreapError} was thrown. Codes are stable; messages may change. */
export type TreapErrorCode =
  | 'INVALID_KEY'
  | 'UNORDERABLE'
  | 'INVALID_COMPARATOR'
  | 'INVALID_ARGUMENT'
  | 'INVALID_ROOT'
  | 'OVERLAP'
  | 'DRAFT_CLOSED'
  | 'BROKEN_INVARIANT'
  | 'UNSUPPORTED_FORMAT'
  | 'UNSUPPORTED_VALUE'
  | 'CORRUPT_DATA'
  | 'LIMIT_EXCEEDED'
  | 'SAVE_CONFLICT'
  | 'STORAGE_CLOSED'
  | 'NO_INDEXED_DB'
  | 'UNKNOWN_REVISION'
  | 'SNAPSHOT_RELEASED'
  | 'DISCONNECTED'
  | 'NO_SHARED_MEMORY'
  | 'OUT_OF_SPACE'
  | 'INVALID_INTERVAL'
  | 'INVALID_TIME'
  | 'BOOKING_CONFLICT';

/** The error for all bad input. Every root that existed before the throw is still valid. */
export class TreapError extends Error {
  override readonly name: string = 'TreapError';
  readonly code: TreapErrorCode;

  constructor(code: TreapErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** The built-in type of a value. Unlike `instanceof`, it sees through iframes and test sandboxes. */
export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

/** A short rendering of any value, for error messages. */
export function describe(value: unknown, depth = 0): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  const tag = tagOf(value);
  if (tag === 'Date') return (value as Date).toJSON() ?? 'Invalid Date';
  if (depth > 1 || (tag !== 'Object' && tag !== 'Array')) return `[${tag}]`;
  const parts = Object.keys(value)
    .slice(0, 5)
    .map((name) => (tag === 'Array' ? '' : `${name}: `) + describe(value[name as keyof object], depth + 1));
  return tag === 'Array' ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`;
}
