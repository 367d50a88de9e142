import { randomInts, range, shuffled } from '../tests/support/helpers.js';

/** Between them, these five cover both choices of each of the four factors, under both kinds of comparator. */
const VARIANTS = [
  { name: 'random integers', keys: 'int', order: 'random', weights: 'small', comparator: 'built-in' },
  { name: 'random strings', keys: 'string', order: 'random', weights: 'timestamp', comparator: 'built-in' },
  { name: 'ascending integers', keys: 'int', order: 'ascending', weights: 'timestamp', comparator: 'built-in' },
  {
    name: 'random integers, custom comparator',
    keys: 'int',
    order: 'random',
    weights: 'timestamp',
    comparator: 'custom',
  },
  {
    name: 'ascending strings, custom comparator',
    keys: 'string',
    order: 'ascending',
    weights: 'small',
    comparator: 'custom',
  },
];

export const SIZES = [1_000, 100_000, 1_000_000];

/** Every size with the first `count` variants. */
export const scenarios = (count = VARIANTS.length, sizes = SIZES) =>
  sizes.flatMap((size) =>
    VARIANTS.slice(0, count).map((variant) => ({
      size,
      ...variant,
      name: `${size.toLocaleString('en-US')} ${variant.name}`,
    })),
  );

export const compareInts = (a, b) => a - b;
export const compareText = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

/** The seeded input of one scenario, the same in every process. */
export function createWorkload({ size, keys: keyType, order, weights: weightType, comparator }) {
  const random = randomInts(7);
  const count = Math.min(size / 2, 10_000);
  const ascending = order === 'ascending';
  const arrival = ascending ? range(size + count) : shuffled(range(size + count));
  // Parsing makes the strings flat, as keys from a server or a file are.
  const keys = JSON.parse(
    JSON.stringify(arrival.map((i) => (keyType === 'int' ? i : `id-${String(i).padStart(7, '0')}`))),
  );
  const weight = (i) => (weightType === 'small' ? random(1000) : 1.7e12 + (ascending ? i * 1000 : random(1e9)));
  const compare = keyType === 'int' ? compareInts : compareText;
  const present = keys.slice(0, size);
  const sorted = present.toSorted(compare);
  return {
    size,
    /** The number of operations in one sample. */
    count,
    compare,
    custom: comparator === 'custom',
    /** The first `size` keys are in the tree; the rest are for inserting. */
    keys,
    weights: range(size + count, weight),
    sorted,
    targets: ascending ? present.slice(0, count) : shuffled(present, 2).slice(0, count),
    newWeights: range(count, (i) => weight(size + i)),
    spans: range(count / 10, () => random(size - 100)).map((start) => [sorted[start], sorted[start + 100]]),
  };
}
