import { deepStrictEqual as same } from 'node:assert';
import { runInNewContext, runInThisContext } from 'node:vm';
import { deserialize, serialize } from 'evertreap/persist';
import { expect, test } from 'vitest';
import { oddities } from '../saving/oddities.js';
import { typedValues, types } from '../saving/typed-values.js';
import { importRelease, RELEASES } from '../support/releases.js';

test('0.2.0 reads text without errors or instances, and releases ask for an upgrade otherwise', async () => {
  same((await importRelease('0.2.0', 'persist')).deserialize(serialize(oddities(), { types })), oddities());
  for (const version of Object.keys(RELEASES)) {
    const old = await importRelease(version, 'persist');
    expect(() => old.deserialize(serialize(typedValues(), { types }))).toThrow(/format 3. Upgrade/);
  }
});

const sources = [
  ...['[1]', '[, 1]', '({ a: 1 })', 'Object.create(null)', 'Object.create(Object.create(null))', 'new Map([[1, 2]])'],
  ...['new Set([1])', 'new Date(5)', '/a/g', 'Uint8Array.of(1)', 'new Float64Array(20000)', 'new ArrayBuffer(2)'],
  ...['new DataView(new ArrayBuffer(2))', 'Object("ab")', 'Object(1)', 'Object(1n)', 'new SharedArrayBuffer(2)'],
  ...['new Uint8Array(new SharedArrayBuffer(2))', 'Buffer.from("ab")', 'new URL("file:///a")', '/a/.exec("a")'],
  ...['new URLSearchParams("a=1")', 'new (class Object {})()', 'new (class Map extends globalThis.Map {})()'],
  ...['new Proxy([1], {})', 'new Proxy({ a: 1 }, {})', 'Object.setPrototypeOf([1], null)'],
];
const extraFields = [
  {},
  { [Symbol('tag')]: { value: 1, enumerable: true } },
  { note: { value: 1, enumerable: true } },
  { note: { value: () => {} } },
  { constructor: { value: 1, enumerable: true } },
];
const realms = [
  (source) => runInThisContext(source),
  (source) => runInNewContext(source, { Buffer, URL, URLSearchParams }),
];

test.each(Object.keys(RELEASES))('whatever %s saved is still saved, and comes back the same', async (version) => {
  const old = await importRelease(version, 'persist');
  const values = sources.flatMap((source) =>
    extraFields.flatMap((fields) => realms.map((run) => Object.defineProperties(run(source), fields))),
  );
  let compared = 0;
  for (const value of values) {
    let expected;
    try {
      expected = old.deserialize(old.serialize(value));
    } catch {
      continue;
    }
    same(deserialize(serialize(value)), expected);
    compared++;
  }
  expect(compared).toBeGreaterThan(100);
});
