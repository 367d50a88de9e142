/**
 * Ranks are pseudo-random, yet depend only on the calls made. A run's rank is also its generator's state: a run
 * that is cut up seeds the ranks of its pieces and is gone, so no state is kept anywhere else.
 */

/** Ranks stay below this, so that every engine stores them as small integers. */
const RANK_LIMIT = 0x40000000;

/** A fresh rank from a seed. Each salt gives an unrelated one. */
export function drawRank(seed: number, salt: number): number {
  let bits = seed + Math.imul(salt + 1, 0x9e3779b9);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 2;
}

/**
 * Ranks for the two ends of a run that is cut. A coin sends one a level above the run and the other into the lower
 * half of all ranks. Each is as random as a free draw, but high and low ranks alternate as in a balanced tree, which
 * shortens paths by a sixth. The salt must vary, or keys that arrive in order would meet a cycle of ranks.
 */
export function drawEndRanks(seed: number, salt: number): readonly [first: number, last: number] {
  const bits = drawRank(seed, salt);
  const high = (RANK_LIMIT + seed) >> 1;
  const low = bits >> 1;
  return bits & 1 ? [high, low] : [low, high];
}

/**
 * A rank for the top of a perfectly balanced tree of `runs` runs. Leaves draw from the lower half of all ranks,
 * their parents from the next quarter, and so on, which spreads ranks as evenly as free draws would.
 */
export function drawBalancedRank(seed: number, salt: number, runs: number): number {
  const level = 31 - Math.clz32(runs);
  return RANK_LIMIT - (RANK_LIMIT >> level) + (drawRank(seed, salt) >> (level + 1));
}
