import { compareBy, createHandle } from 'evertreap';

/** Runs Handles of other types first, as an app would, so that the engine cannot specialise on the measured one. */
export function runOtherHandles() {
  const kinds = [
    [{}, (i) => i, (i) => i % 7],
    [{}, (i) => `key ${i}`, (i) => 1.7e12 + i],
    [{}, (i) => i + 0.5, () => undefined],
    [{ compareKeys: compareBy((key) => key.id), compareWeights: (a, b) => b - a }, (id) => ({ id }), (i) => i],
    [{ compareKeys: (a, b) => a.getTime() - b.getTime() }, (i) => new Date(i), (i) => `weight ${i % 9}`],
  ];
  for (const [options, key, weight] of kinds) {
    const handle = createHandle(options);
    let root = null;
    for (let i = 0; i < 3000; i++) {
      root = handle.upsert(root, key((i * 7919) % 2003), i % 2 ? { i } : i, weight(i));
      if (i % 5 > 0) continue;
      root = handle.setWeight(handle.delete(root, key(i % 2003)), key(i + 1), weight(i + 3));
      root = handle.update(handle.pop(root)[1], key(i + 2), () => handle.get(root, key(i)));
    }
    // A cloned root has arrays of another hidden kind.
    root = structuredClone(root);
    for (let i = 0; i < 300; i++)
      root = handle.pop(handle.upsert(root, key(i), handle.get(root, key(i + 1)), weight(i)))[1];
    handle.forEach(root, () => {});
    handle.from([...handle.entries(root)]);
    handle.from([...handle.values(root, { gte: key(5) })].map((value, i) => [key(i), value]));
  }
}

/** The Handle to measure on a workload. */
export function handleFor({ custom, compare }, options) {
  runOtherHandles();
  return createHandle({ ...(custom && { compareKeys: compare, compareWeights: (a, b) => a - b }), ...options });
}
