/** Interning gives values with equal content one identity, so that a `Map` or a diff can match restored copies. */
import { sameData } from '../../base/equality';
import { tagOf } from '../../base/errors';
import { structureOf } from '../../base/structures';
import { type StoredTree, sizeOfTree } from '../../base/tree-equality';

/** How many of a value's parts go into its hash. The bound also ends cycles. */
const HASHED_PARTS = 256;

/** Values with equal content have equal hashes. */
function hashOf(value: unknown): string {
  const parts = [value];
  let hash = '';
  for (let i = 0; i < parts.length && i < HASHED_PARTS; i++) {
    const part = parts[i];
    const structure = structureOf(part);
    if (Object(part) !== part) hash += `${String(part)},`;
    else if (structure === 'root' || structure === 'list' || structure === 'text')
      hash += sizeOfTree(part as StoredTree);
    else if (tagOf(part) === 'Date') hash += Number(part);
    else if (Array.isArray(part)) parts.push(...part.slice(0, HASHED_PARTS));
    else if (tagOf(part) === 'Object') {
      const fields = part as Record<string, unknown>;
      const names = Object.keys(fields).filter((name) => fields[name] !== undefined);
      for (const name of names.sort().slice(0, HASHED_PARTS)) parts.push(fields[name]);
    }
  }
  return hash;
}

/** Makes a function that gives, for any value, the first one with its content that it was given. */
export function createInterner(): (value: unknown) => unknown {
  const buckets = new Map<string, unknown[]>();
  return (value) => {
    if (typeof value !== 'object' || value === null) return value;
    const hash = hashOf(value);
    const bucket = buckets.get(hash) ?? [];
    const known = bucket.find((other) => sameData(other, value));
    if (known !== undefined) return known;
    bucket.push(value);
    buckets.set(hash, bucket);
    return value;
  };
}
