import { deepStrictEqual as same } from 'node:assert';
import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { deserialize, serialize } from 'evertreap/persist';
import { createDraft } from 'immer';
import { expect, test } from 'vitest';
import { failure, range } from '../support/helpers.js';
import { oddities } from './oddities.js';

const restored = (data) => deserialize(Buffer.from(serialize(data)).toString());

test('every kind of value comes back, alone or in company', () => {
  same(restored(oddities()), oddities());
  for (const value of oddities().flat()) same(restored(value), value);
  expect(restored(new Date(NaN)).getTime()).toBeNaN();
  const cycle = restored(oddities().at(-1));
  expect(cycle.list[0]).toBe(cycle.list);
  expect(cycle.map.get(cycle)).toBe(cycle.map);
});

test.each(['text-1-values.txt', 'text-2.txt'])('%s opens', (name) => {
  same(deserialize(readFileSync(new URL(`../fixtures/${name}`, import.meta.url), 'utf8')), oddities());
});

test('the text is one line, and safe inside a script element', () => {
  expect(serialize(oddities())).not.toMatch(/[<\n\u2028]/);
});

test('drafts and the objects of another realm come back as plain data', () => {
  const source = '({ list: [1, { a: 2 }], when: new Date(5), map: new Map([[1, 2]]), bytes: Uint8Array.of(3) })';
  const expected = { list: [1, { a: 2 }], when: new Date(5), map: new Map([[1, 2]]), bytes: Uint8Array.of(3) };
  same(restored(runInNewContext(source)), expected);
  same(restored(createDraft({ list: expected.list })), { list: expected.list });
});

test.each([
  [/"note" of Array/, Object.assign([], { 1: 1, note: 1 })],
  [/"-1" of Array/, Object.assign([1], { '-1': 1 })],
  [/"0" of Date/, Object.assign(new Date(), { 0: 1 })],
  [/inherits/, Object.create({ inherited: 1 })],
  [/an instance of List/, new (class List extends Array {})()],
  [/Symbol\(key\) at data\.keys\(\)/, new Map([[Symbol('key'), 1]])],
])('nothing is dropped in silence: %s', (message, value) => {
  expect(failure(() => serialize(value))).toMatchObject({
    code: 'UNSUPPORTED_VALUE',
    message: expect.stringMatching(message),
  });
});

test.each([[[1]], [{ a: 1 }], [new Map([[1, 2]])], [new Date(5)], [Uint8Array.of(1)]])(
  'a symbol key is left out, as in JSON: %o',
  (value) => same(restored(Object.assign(structuredClone(value), { [Symbol('tag')]: 1 })), value),
);

test('long strings of one length and prefix are each written once', () => {
  const strings = range(100, (i) => String(i).padStart(17_000, 'x'));
  const text = serialize([strings, [...strings]]);
  expect(text.length).toBeLessThan(101 * 17_000);
  same(deserialize(text), [strings, strings]);
});

test('data past the limit is refused without reading the rest', () => {
  const unread = Object.defineProperty({}, 'field', { enumerable: true, get: () => expect.unreachable() });
  expect(failure(() => serialize(['x'.repeat(250_000_001), unread])).code).toBe('LIMIT_EXCEEDED');
});

test('an element that is not enumerable is not a hole', () => {
  expect(deserialize(serialize(Object.defineProperty([1, 2], 0, { enumerable: false })))).toStrictEqual([1, 2]);
});
