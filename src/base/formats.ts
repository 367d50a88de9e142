/** Checks of what users may have stored. */
import { describe, TreapError } from './errors';

export function refuseNewer(kind: string, format: number | string): never {
  throw new TreapError('UNSUPPORTED_FORMAT', `This ${kind} has format ${format}. Upgrade evertreap to read it.`);
}

/**
 * Each kind names itself with a field that holds its format version, as in `{ history: 1, ... }`: see
 * docs/formats.md. Every version up to `newest` passes.
 */
export function checkFormat<T>(value: T, kind: string, maker: string, newest = 1): T {
  const format = (value as Record<string, unknown> | undefined)?.[kind] as number;
  if (Number.isInteger(format) && format >= 1) return format <= newest ? value : refuseNewer(kind, format);
  throw new TreapError('INVALID_ROOT', `${describe(value)} is not a ${kind}. Start from ${maker}.`);
}

/** One check in a structure's `verify`. */
export function demand(holds: boolean, kind: string, problem: string): asserts holds {
  if (holds) return;
  throw new TreapError(
    'BROKEN_INVARIANT',
    `Broken ${kind}: ${problem}. It is damaged, or was built with other options.`,
  );
}
