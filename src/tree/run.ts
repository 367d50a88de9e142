import type { Entry } from '../base/types';
import { type Column, readWeight, thawed, unboxed } from './arrays';
import { isLighter, type Order } from './order';

/** Neighbouring entries in key order. This is a stored format: see docs/formats.md. */
export interface Run {
  readonly keys: Column;
  readonly values: Column;
  /** `null` stands for all weights being `null`, so a plain sorted map pays nothing for them. Read it with `readWeight`. */
  readonly weights: Column | null;
  /** The index of the first entry with the least weight. */
  readonly lightest: number;
  /** That entry's weight, so that a pop touches no array on its way down. */
  readonly least: unknown;
  /** Belongs to the balancing scheme. It lives here because a path copy does not copy runs. */
  readonly rank: number;
}

export function assembleRun(keys: Column, values: Column, weights: Column | null, lightest: number, rank: number): Run {
  return { keys, values, weights, lightest, least: weights === null ? null : readWeight(weights, lightest), rank };
}

export const EMPTY_RUN: Run = /* @__PURE__ */ assembleRun([], [], null, 0, 0);

/** Gives -1 unless all are numbers. It sees only arrays that start with one, and so may index: `at` boxes each timestamp. */
function findLightestNumber(weights: Column, isReversed?: boolean): number {
  let lightest = 0;
  let least = isReversed ? -Infinity : Infinity;
  for (let i = 0; i < weights.length; i++) {
    const weight = weights[i];
    if (typeof weight !== 'number') return -1;
    if (isReversed === true ? weight > least : weight < least) {
      lightest = i;
      least = weight;
    }
  }
  return lightest;
}

export function findLightest(order: Order, weights: Column | null): number {
  if (weights === null) return 0;
  let least = readWeight(weights, 0);
  const isNumeric = (order.numbers || order.reversed) && typeof least === 'number';
  const found = isNumeric ? findLightestNumber(weights, order.reversed) : (order.lightest?.(weights) ?? -1);
  if (found >= 0) return found;
  let lightest = 0;
  for (let i = 1; i < weights.length; i++) {
    const weight = readWeight(weights, i);
    if (isLighter(order, weight, least)) {
      lightest = i;
      least = weight;
    }
  }
  return lightest;
}

export function createRun(order: Order, keys: Column, values: Column, weights: Column | null, rank: number): Run {
  const stored = weights?.some((weight) => weight !== null) ? unboxed(weights) : null;
  return assembleRun(keys, values, stored, findLightest(order, stored), rank);
}

export function weightAt(run: Run, index: number): unknown {
  return run.weights === null ? null : readWeight(run.weights, index);
}

export const valueAt = (run: Run, index: number): unknown => run.values[index];

export function lastKey(run: Run): unknown {
  return run.keys[run.keys.length - 1];
}

export function entryAt(run: Run, index: number): Entry {
  return { key: run.keys[index], value: run.values[index], weight: weightAt(run, index) };
}

/** The run with arrays that copy fast. Whatever froze a run's values or weights froze its keys too. */
export function thawedRun(run: Run): Run {
  const { keys, values, weights } = run;
  if (Object.isExtensible(keys)) return run;
  return assembleRun([...keys], [...values], weights && [...weights], run.lightest, run.rank);
}

export function withRank(run: Run, rank: number): Run {
  return rank === run.rank ? run : assembleRun(run.keys, run.values, run.weights, run.lightest, rank);
}

export function withValues(run: Run, values: Column): Run {
  return assembleRun(run.keys, values, run.weights, run.lightest, run.rank);
}

export function weightsOf(run: Run): Column {
  return run.weights ?? [...run.keys].fill(null);
}

export function sliceRun(order: Order, run: Run, from: number, to: number, rank = run.rank): Run {
  if (from === 0 && to === run.keys.length) return withRank(run, rank);
  const cut = (column: Column): Column => thawed(column).slice(from, to);
  return createRun(order, cut(run.keys), cut(run.values), run.weights && cut(run.weights), rank);
}

export function concatRuns(order: Order, a: Run, b: Run): Run {
  if (a.keys.length === 0) return b;
  if (b.keys.length === 0) return a;
  const both = (first: Column, second: Column): Column => thawed(first).concat(thawed(second));
  const weights = (a.weights ?? b.weights) && both(weightsOf(a), weightsOf(b));
  return createRun(order, both(a.keys, b.keys), both(a.values, b.values), weights, a.rank);
}

/** Gathers entries in key order, to become a run of any length. */
export class RunBuilder {
  readonly keys: unknown[] = [];
  readonly values: unknown[] = [];
  private weights: unknown[] | null = null;

  add(key: unknown, value: unknown, weight: unknown): void {
    if (weight !== null) this.weights ??= [...this.keys].fill(null);
    this.keys.push(key);
    this.values.push(value);
    this.weights?.push(weight);
  }

  copy(run: Run, index: number): void {
    this.add(run.keys[index], run.values[index], weightAt(run, index));
  }

  /** Copies the arrays, which sheds the spare capacity that `push` leaves. */
  finish(order: Order, rank: number): Run {
    return createRun(order, this.keys.slice(), this.values.slice(), this.weights, rank);
  }
}
