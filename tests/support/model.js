/** The naive model of a root: an array of entries, sorted by number key. */
export const lookup = (model, key) => model.find((entry) => entry.key === key);

export const without = (model, key) => model.filter((entry) => entry.key !== key);

export const sorted = (entries) => entries.toSorted((a, b) => a.key - b.key);

export function put(model, key, value, weight) {
  const kept = weight === undefined ? (lookup(model, key)?.weight ?? null) : weight;
  return sorted([...without(model, key), { key, value, weight: kept }]);
}

/** Test weights are never negative, so -1 stands in for `null`, the least. */
export const heaviness = (weight) => weight ?? -1;

export const byWeight = (model) => model.toSorted((a, b) => heaviness(a.weight) - heaviness(b.weight));

export function inRange({ gt = -Infinity, gte = -Infinity, lt = Infinity, lte = Infinity }) {
  return ({ key }) => key > gt && key >= gte && key < lt && key <= lte;
}

export function scan(model, options) {
  const { maxWeight = Infinity, reverse } = options;
  const found = model.filter(inRange(options)).filter((entry) => heaviness(entry.weight) <= heaviness(maxWeight));
  return reverse ? found.reverse() : found;
}

export function changes(before, after) {
  const keys = [...new Set([...before, ...after].map((entry) => entry.key))];
  return sorted(keys.map((key) => ({ key, before: lookup(before, key), after: lookup(after, key) }))).filter(
    (change) => JSON.stringify(change.before) !== JSON.stringify(change.after),
  );
}
