/**
 * The Handle's methods as free functions, with the rules first. The layers are built on these, so that a bundle holds
 * only the ones that it calls. `types.ts` gives the meaning and cost of each.
 * @example
 * import * as map from '../handle/functions';
 * const rules = map.rulesOf({ compareKeys });
 * map.get(rules, root, key);
 */
export type { Rules } from '../tree/rules';
export { applyChanges } from './apply';
export { rulesOf } from './options';
export * from './reads';
export * from './trees';
export * from './writes';
