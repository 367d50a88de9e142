import { createHandle } from 'evertreap';

/** The Handle to measure on a workload. */
export function handleFor({ custom, compare }, options) {
  return createHandle({ ...(custom && { compareKeys: compare, compareWeights: (a, b) => a - b }), ...options });
}
