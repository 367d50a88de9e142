import { checkFunction, checkSynchronous } from '../../base/arguments';
import { TreapError } from '../../base/errors';

/** Gives `data`, unless the caller's `validate` throws or returns `false`. */
export function validated<T>(data: T, validate: ((data: T) => unknown) | undefined): T {
  const verdict = validate === undefined || checkFunction('validate', validate)(data);
  if (checkSynchronous('validate', verdict) !== false) return data;
  throw new TreapError(
    'CORRUPT_DATA',
    'validate returned false. If it calls verify, which returns nothing, use forEach and not every.',
  );
}
