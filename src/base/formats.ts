import { describe, TreapError } from './errors';

export function refuseNewer(kind: string, format: number | string): never {
  throw new TreapError('UNSUPPORTED_FORMAT', `This ${kind} has format ${format}. Upgrade evertreap to read it.`);
}

/**
 * Checks a value that users may have stored. Each kind names itself with a field that holds its format version,
 * as in `{ history: 1, ... }`: see docs/formats.md.
 */
export function checkFormat<T>(value: T, kind: string, maker: string): T {
  const format = (value as Record<string, unknown> | undefined)?.[kind];
  if (format === 1) return value;
  if (typeof format === 'number' && format > 1) refuseNewer(kind, format);
  throw new TreapError('INVALID_ROOT', `${describe(value)} is not a ${kind}. Start from ${maker}.`);
}
