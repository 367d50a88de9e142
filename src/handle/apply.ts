import { checkChanges } from '../base/arguments';
import type { Change, Treap } from '../base/types';
import { checkKey, checkWeight } from '../tree/order';
import { nextRoot, treeOf } from '../tree/root';
import type { Rules } from '../tree/rules';
import { applyInOrder } from '../tree/write/apply';
import { lastByKey } from '../tree/write/build';

export function applyChanges<K, V, W>(
  rules: Rules,
  root: Treap<K, V, W>,
  input: Iterable<Change<K, V, W>>,
): Treap<K, V, W> {
  const tree = treeOf(root);
  const changes = checkChanges(input);
  for (const { key, after } of changes) {
    checkKey(rules.keys, key);
    checkWeight(rules.weights, after?.weight);
  }
  return nextRoot(root, tree, applyInOrder(rules, tree, lastByKey(rules.keys, changes))) as Treap<K, V, W>;
}
