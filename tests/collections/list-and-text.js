/** What the tests of lists and of texts share. */
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { deserialize, serialize } from 'evertreap/persist';
import { deepFreeze, throughJson } from '../support/helpers.js';

export const restorers = [throughJson, structuredClone, deepFreeze, (state) => deserialize(serialize(state))];

export const heightOf = (node) => (node === null ? 0 : 1 + Math.max(heightOf(node.left), heightOf(node.right)));

/** How many values some splices delete and insert. */
export const weightOf = (splices) => splices.reduce((sum, { deleted, inserted }) => sum + deleted + inserted.length, 0);

/** Applies splices to a string or an array, and refuses any that is empty, out of order or out of range. */
export function applied(values, splices) {
  let reached = 0;
  for (const { at, deleted, inserted } of splices) {
    if (at < reached || deleted < 0 || at + deleted > values.length || deleted + inserted.length === 0)
      throw new Error(`A splice of ${deleted} at ${at} does not apply.`);
    values = values.slice(0, at).concat(inserted, values.slice(at + deleted));
    reached = at + inserted.length;
  }
  return values;
}

export const withoutNulls = (state) => JSON.parse(JSON.stringify(state, (_, value) => value ?? undefined));

/** Makes the first run of a rope throw when it is read. */
export function trapFirstRun({ node }) {
  while (node.left !== null) node = node.left;
  Object.defineProperty(node.run, 'values', {
    get() {
      throw new Error('A shared run was read.');
    },
  });
}

export function bundleOf(entryPoint, names) {
  const stdin = { contents: `export { ${names} } from '${entryPoint}';`, resolveDir: '.' };
  const [{ text }] = buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles;
  return { code: text, gzipped: gzipSync(text, { level: 9 }).length };
}
