import { deepStrictEqual as same } from 'node:assert';
import { compareNumbers, createHandle, reverse } from 'evertreap';
import { commit, createHistory, undo } from 'evertreap/history';
import { sharing } from 'evertreap/inspect';
import { deserialize, serialize } from 'evertreap/persist';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dataValue, naturalValue } from '../support/arbitraries.js';
import { counting, failure, randomInts, range, throughJson } from '../support/helpers.js';

const h = createHandle();
const restored = (data, validate) => deserialize(serialize(data), validate);

test('every version comes back equal, valid and sharing what it shared', () => {
  const small = createHandle({ runLength: 2 });
  fc.assert(
    fc.property(fc.array(fc.tuple(naturalValue, dataValue, naturalValue), { maxLength: 20 }), (entries) => {
      const versions = [null];
      for (const entry of entries) versions.push(small.upsert(versions.at(-1), ...entry));
      // A file holds UTF-8, which cannot carry a lone surrogate unless it is escaped.
      const copies = deserialize(Buffer.from(serialize(versions)).toString(), (all) => all.forEach(small.verify));
      same(copies, versions);
      same(sharing(copies), sharing(versions));
    }),
  );
});

test('an infinite weight stays the heaviest', () => {
  const root = restored(h.insert(h.insert(null, 'a', 0, Infinity), 'b', 0, 1));
  expect([...h.byWeight(root)].map(({ key }) => key)).toEqual(['b', 'a']);
});

test('values that JSON would change survive', () => {
  const own = JSON.parse('{"__proto__": {"polluted": true}}');
  const values = [-Infinity, -0, 10n ** 30n, new Date(5), Uint8Array.of(1, 2), undefined, own, '\ud800'];
  const root = h.from([...values.entries(), ['__proto__', 1]]);
  same([...h.entries(restored(root))], [...h.entries(root)]);
  expect({}.polluted).toBeUndefined();
});

test('a view of a buffer is saved without the rest of it', () => {
  expect(serialize(new Uint8Array(100_000).subarray(5, 7)).length).toBeLessThan(100);
});

test('a history keeps working', () => {
  const history = commit(createHistory(null), h.insert(null, 1, 'one'));
  const copy = restored({ editor: history }).editor;
  expect([h.get(copy.present, 1), undo(copy).present]).toEqual(['one', null]);
});

test('1,000 versions of 100,000 entries take at most 3× the text of one, and still diff cheaply', () => {
  const compareKeys = counting();
  const counted = createHandle({ compareKeys });
  const random = randomInts(3);
  const versions = [counted.from(range(100_000, (i) => [i, i, random(1000)]))];
  for (let i = 1; i < 1000; i++) versions.push(counted.upsert(versions.at(-1), random(100_000), -i, random(1000)));
  const text = serialize(versions);
  expect(text.length).toBeLessThan(3 * serialize(versions[0]).length);
  const copies = deserialize(text);
  compareKeys.calls = 0;
  expect([...counted.diff(copies[500], copies[501])]).toHaveLength(1);
  expect(compareKeys.calls).toBeLessThan(500);
});

class Point {}
test.each([
  [/a function/, () => {}],
  [/Symbol\(tag\)/, Symbol('tag')],
  [/an instance of Point/, new Point()],
  [/Promise/, Promise.resolve()],
  [/WeakMap/, new WeakMap()],
  [/"note"/, Object.assign([1], { note: 'x' })],
])('refuses %s by name and place', (name, value) => {
  const { code, message } = failure(() => serialize({ tasks: h.insert(null, 1, { value }) }));
  expect([code, message]).toEqual(['UNSUPPORTED_VALUE', expect.stringMatching(name)]);
  expect(message).toContain('data.tasks');
});

test('nesting is saved up to its limit, and refused beyond', () => {
  const nested = (depth) => range(depth).reduce((inner) => [inner], 1);
  expect(restored(nested(1000)).flat(Infinity)).toEqual([1]);
  expect(failure(() => serialize(nested(100_000))).code).toBe('LIMIT_EXCEEDED');
});

describe('text that is not as it was written', () => {
  const root = h.from(range(40, (i) => [i, `value ${i}`, i % 3]));
  const text = serialize(root);

  test('may have a byte-order mark and a newline', () => {
    for (const end of ['\n', '\r\n']) same(deserialize(`\ufeff${text}${end}`), root);
  });

  test('is refused when cut anywhere, or altered anywhere', () => {
    for (let i = 0; i < text.length; i++) {
      const altered = text.slice(0, i) + (text[i] === '0' ? '1' : '0') + text.slice(i + 1);
      for (const damaged of [text.slice(0, i), altered]) same(failure(() => deserialize(damaged)).code, 'CORRUPT_DATA');
    }
  });

  test('is refused when foreign or newer', () => {
    expect(failure(() => deserialize(JSON.stringify(root))).message).toMatch(/is not saved data/);
    expect(failure(() => deserialize(Buffer.from(text, 'utf16le').toString())).message).toMatch(/UTF-16/);
    expect(failure(() => deserialize(text.replace(':2:', ':4:'))).code).toBe('UNSUPPORTED_FORMAT');
    expect(failure(() => deserialize(Buffer.from(text))).code).toBe('INVALID_ARGUMENT');
  });
});

describe('validate', () => {
  const root = h.from(range(100, (i) => [i, i, i]));

  test('catches a tree saved under another comparator', () => {
    for (const option of ['compareKeys', 'compareWeights']) {
      const other = createHandle({ [option]: reverse(compareNumbers) });
      expect(failure(() => restored(root, other.verify)).code).toBe('BROKEN_INVARIANT');
    }
  });

  test('ends on a cyclic tree', () => {
    const cyclic = throughJson(root);
    cyclic.node.left = cyclic.node;
    expect(failure(() => restored(cyclic, h.verify)).message).toMatch(/cyclic/);
  });

  test('may not be async, since its verdict would come too late', () => {
    expect(failure(() => restored(root, async () => false)).message).toMatch(/synchronous/);
  });

  test('may reject by returning false', () => {
    expect(failure(() => restored(root, Array.isArray)).code).toBe('CORRUPT_DATA');
  });
});
