import { TreapError } from 'evertreap';

export const range = (length, make = (index) => index) => Array.from({ length }, (_, index) => make(index));

/** A seeded generator of integers below a bound. */
export function randomInts(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

export function shuffled(items, seed = 1) {
  const random = randomInts(seed);
  const result = [...items];
  for (let i = result.length - 1; i > 0; i--) {
    const j = random(i + 1);
    [result[i], result[j]] = [result[j], result[i]];
  }
  return result;
}

export function deepFreeze(value) {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value;
  for (const child of Object.values(value)) deepFreeze(child);
  return Object.freeze(value);
}

export const throughJson = (value) => JSON.parse(JSON.stringify(value));

/** Every object that can be reached from `value`, but for those in `known`. */
export function objectsIn(value, known = new Set(), found = new Set()) {
  if (typeof value !== 'object' || value === null || known.has(value) || found.has(value)) return found;
  found.add(value);
  for (const child of Object.values(value)) objectsIn(child, known, found);
  return found;
}

export const newObjects = (before, after) => objectsIn(after, objectsIn(before)).size;

/** A comparator that counts its calls in its `calls` field. */
export function counting(compare = (a, b) => a - b) {
  const counted = (a, b) => {
    counted.calls++;
    return compare(a, b);
  };
  counted.calls = 0;
  return counted;
}

/** The TreapError that `action` throws. */
export function failure(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof TreapError) return error;
    throw error;
  }
  throw new Error('Expected a TreapError, but nothing was thrown.');
}
