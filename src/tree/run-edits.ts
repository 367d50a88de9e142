/** Edits of one entry in a run. */
import { thawed, withInserted, withoutWeight, withRemoved, withReplaced, withWeight } from './arrays';
import { isLighter, isSame, type Order } from './order';
import { assembleRun, findLightest, type Run, thawedRun, weightAt, weightsOf } from './run';

/** Gives the edited run, or the same one for no change. `index` is as `searchKeys` gives it. */
export type RunEdit = (run: Run, index: number) => Run;

/** Whether `weight`, put at `index`, pops before the entry that is the lightest now, at `lightest`. */
function overtakes(order: Order, run: Run, weight: unknown, index: number, lightest: number): boolean {
  return index <= lightest ? !isLighter(order, run.least, weight) : isLighter(order, weight, run.least);
}

export function insertEntry(
  order: Order,
  given: Run,
  index: number,
  key: unknown,
  value: unknown,
  weight: unknown,
): Run {
  const run = thawedRun(given);
  const former = index <= run.lightest ? run.lightest + 1 : run.lightest;
  const lightest = run.keys.length === 0 || overtakes(order, run, weight, index, former) ? index : former;
  const weights = weight === null && run.weights === null ? null : withWeight(weightsOf(run), index, 0, weight);
  const keys = withInserted(run.keys, index, key);
  return assembleRun(keys, withInserted(run.values, index, value), weights, lightest, run.rank);
}

export function removeEntry(order: Order, given: Run, index: number): Run {
  const run = thawedRun(given);
  const weights = run.weights && withoutWeight(run.weights, index);
  let lightest = run.lightest;
  if (index === lightest) lightest = findLightest(order, weights);
  else if (index < lightest) lightest--;
  return assembleRun(withRemoved(run.keys, index), withRemoved(run.values, index), weights, lightest, run.rank);
}

/** An `undefined` weight keeps the present one. Gives the same run when nothing changes. */
export function replaceEntry(order: Order, run: Run, index: number, value: unknown, weight: unknown): Run {
  let { values, weights, lightest } = run;
  const keepsValue = isSame(value, values[index]);
  if (weight !== undefined && !isSame(weight, weightAt(run, index))) {
    weights = withWeight(thawed(weightsOf(run)), index, 1, weight);
    if (overtakes(order, run, weight, index, lightest)) lightest = index;
    else if (index === lightest) lightest = findLightest(order, weights);
  } else if (keepsValue) {
    return run;
  }
  if (!keepsValue) values = withReplaced(thawed(values), index, value);
  return assembleRun(run.keys, values, weights, lightest, run.rank);
}
