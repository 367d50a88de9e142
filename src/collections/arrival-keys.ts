/** For the multimap and intervals, whose keys are tuples that end in an arrival number, so that equals keep their order. */
import { describe } from '../base/errors';
import { demand } from '../base/formats';
import * as map from '../handle/functions';
import type { AnyRoot } from '../tree/root';

/** Verifies a root, and each key's shape before the structure's own comparator relies on it. */
export function verifyArrivalKeys(rules: map.Rules, root: AnyRoot, kind: string, length: number): void {
  function checked(key: unknown): unknown {
    const arrival = Array.isArray(key) && key.length === length ? key[length - 1] : undefined;
    if (!Number.isInteger(arrival) || arrival < 0) demand(false, kind, `${describe(key)} is not one of its keys`);
    return key;
  }
  const compareKeys = (a: unknown, b: unknown): number => rules.keys.comparator(checked(a), checked(b));
  map.verify(map.rulesOf({ compareKeys, compareWeights: rules.weights.comparator }), root);
}

/** Under this key a multimap's or intervals' functions carry the options of their root, for `createMerge`. */
export const ROOT_OPTIONS: unique symbol = /* @__PURE__ */ Symbol.for('evertreap.order');
