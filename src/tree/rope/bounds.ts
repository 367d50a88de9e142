import { refuse } from '../../base/arguments';

/** Refuses all but a whole number from `least` to `most`. */
export function checkBetween(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  return refuse(
    name,
    most < least ? 'that of an item, in a list that has none' : `an integer from ${least} to ${most}`,
    value,
  );
}
