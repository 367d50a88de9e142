/** Edits of one entry in a run. */
import { withInserted, withoutWeight, withRemoved, withReplaced, withWeight } from './arrays';
import { isSame, type Order, precedes } from './order';
import { assembleRun, findLightest, type Run, weightAt, weightsOf } from './run';

/** Gives the edited run, or the same one for no change. `index` is as `searchKeys` gives it. */
export type RunEdit = (run: Run, index: number, owned: number) => Run;

/** Whether `weight`, put at `index`, pops before the entry that is the lightest now, at `lightest`. */
function overtakes(order: Order, run: Run, weight: unknown, index: number, lightest: number): boolean {
  return index <= lightest ? !precedes(order, run.least, weight) : precedes(order, weight, run.least);
}

// `owned` has a bit for each array that a batch made and so may change in place. Each edit compares the new weight
// before it changes anything, in case the comparator throws.
const KEYS = 1;
const VALUES = 2;
const WEIGHTS = 4;

/** The arrays that an edit made, as bits of `owned`. */
export function freshColumns(before: Run, after: Run): number {
  const keys = after.keys === before.keys ? 0 : KEYS;
  return keys | (after.values === before.values ? 0 : VALUES) | (after.weights === before.weights ? 0 : WEIGHTS);
}

export function insertEntry(
  order: Order,
  run: Run,
  index: number,
  key: unknown,
  value: unknown,
  weight: unknown,
  owned: number,
): Run {
  const former = index <= run.lightest ? run.lightest + 1 : run.lightest;
  const lightest = run.keys.length === 0 || overtakes(order, run, weight, index, former) ? index : former;
  // Growing in place triples an array's capacity, which pays only when appends follow one another.
  const inPlace = (owned & KEYS) !== 0 && index === run.keys.length;
  const weights =
    weight === null && run.weights === null ? null : withWeight(weightsOf(run), index, 0, weight, inPlace);
  const keys = withInserted(run.keys, index, key, inPlace);
  return assembleRun(keys, withInserted(run.values, index, value, inPlace), weights, lightest, run.rank);
}

export function removeEntry(order: Order, run: Run, index: number, owned: number): Run {
  // An edit that made the keys made the other arrays too.
  const inPlace = (owned & KEYS) !== 0;
  const weights = run.weights && withoutWeight(run.weights, index, inPlace);
  let lightest = run.lightest;
  if (index === lightest) lightest = findLightest(order, weights);
  else if (index < lightest) lightest--;
  const keys = withRemoved(run.keys, index, inPlace);
  return assembleRun(keys, withRemoved(run.values, index, inPlace), weights, lightest, run.rank);
}

/** An `undefined` weight keeps the present one. Gives the same run when nothing changes. */
export function replaceEntry(
  order: Order,
  run: Run,
  index: number,
  value: unknown,
  weight: unknown,
  owned: number,
): Run {
  let { values, weights, lightest } = run;
  const keepsValue = isSame(value, values[index]);
  if (weight !== undefined && !isSame(weight, weightAt(run, index))) {
    const leads = overtakes(order, run, weight, index, lightest);
    weights = withWeight(weightsOf(run), index, 1, weight, (owned & WEIGHTS) !== 0);
    if (leads) lightest = index;
    else if (index === lightest) lightest = findLightest(order, weights);
  } else if (keepsValue) {
    return run;
  }
  if (!keepsValue) values = withReplaced(values, index, value, (owned & VALUES) !== 0);
  return assembleRun(run.keys, values, weights, lightest, run.rank);
}
