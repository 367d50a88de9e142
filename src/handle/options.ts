import { checkFunction, checkInteger, refuse } from '../base/arguments';
import { compareNatural } from '../base/comparators';
import type { HandleOptions } from '../base/types';
import { treap } from '../tree/join/treap';
import { createOrder } from '../tree/order';
import type { Rules, Scheme } from '../tree/rules';

/** Checks options and fills in the defaults. A Handle carries its options, so it can be passed here too. */
export function rulesOf(options: HandleOptions<never, never>): Rules {
  const { compareKeys = compareNatural, compareWeights = compareNatural } = options;
  const { runLength = 32, balance = treap } = options;
  const scheme = balance as Scheme;
  if (typeof scheme?.join !== 'function') refuse('balance', 'a scheme from evertreap/balance', balance);
  return {
    keys: createOrder(checkFunction('compareKeys', compareKeys)),
    weights: createOrder(checkFunction('compareWeights', compareWeights)),
    maxRun: checkInteger('runLength', runLength, 1),
    minRun: Math.ceil(runLength / 4),
    scheme,
  };
}
