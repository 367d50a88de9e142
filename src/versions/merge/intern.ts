/** Interning gives values with equal content one identity, so that a `Map` or a diff can match restored copies. */
import { contentOf, sameData } from '../../base/equality';
import { tagOf } from '../../base/errors';
import { type Fields, structureOf } from '../../base/structures';
import { leadingContent, type StoredTree, sizeOfTree } from '../../base/tree-equality';

/** How many of a value's parts go into its hash. The bound also ends cycles. */
const HASHED_PARTS = 256;

function partsOf(value: object): ArrayLike<unknown> {
  const structure = structureOf(value);
  if (structure === 'root' || structure === 'list' || structure === 'text')
    return [sizeOfTree(value as StoredTree), ...leadingContent(value as StoredTree, HASHED_PARTS)];
  const fields = value as Fields;
  const names = (): string[] => Object.keys(fields).filter((name) => fields[name] !== undefined);
  return (
    contentOf(value, tagOf(value)) ??
    names()
      .sort()
      .flatMap((name) => [name, fields[name]])
  );
}

/** Values with equal content have equal hashes. */
function hashOf(value: unknown): string {
  const parts = [value];
  let hash = '';
  for (let i = 0; i < parts.length && i < HASHED_PARTS; i++) {
    const part = parts[i];
    if (Object(part) !== part) hash += `${String(part)},`;
    else if (parts.length < HASHED_PARTS) {
      const content = partsOf(part as object);
      hash += `${content.length}:`;
      for (let j = 0; j < content.length && j < HASHED_PARTS; j++) parts.push(content[j]);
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
