import { runInNewContext } from 'node:vm';
import dayjs from 'dayjs';
import Decimal from 'decimal.js';
import { createHandle } from 'evertreap';
import { createMerge } from 'evertreap/merge';
import { describe, expect, test } from 'vitest';
import { failure, throughJson } from '../../support/helpers.js';

const merge = createMerge();

function withConflicts(base, mine, theirs) {
  const conflicts = [];
  const resolve = (conflict) => conflicts.push(conflict) && conflict.mine;
  return { merged: merge(base, mine, theirs, { resolve }), conflicts };
}

describe('objects, Maps and Sets', () => {
  test('fields merge at any depth, and what neither touched keeps its identity', () => {
    const base = { style: { color: 'red', size: 1, old: true }, other: { a: 1 } };
    const mine = { ...base, style: { ...base.style, color: 'blue' } };
    const merged = merge(base, mine, throughJson({ ...base, style: { color: 'red', size: 2 }, added: 1 }));
    expect(merged).toStrictEqual({ style: { color: 'blue', size: 2 }, other: { a: 1 }, added: 1 });
    expect(merged.other).toBe(base.other);
  });

  test('a conflict has its path and sides, and by default keeps mine', () => {
    const [base, mine, theirs] = [{ a: { n: 1 }, b: { n: 1 } }, { a: { n: 2 } }, { a: { n: 3 }, b: { n: 4 } }];
    expect(withConflicts(base, mine, theirs).conflicts).toEqual([
      { path: ['a', 'n'], base: 1, mine: 2, theirs: 3 },
      { path: ['b'], base: { n: 1 }, mine: undefined, theirs: { n: 4 } },
    ]);
    expect(merge(base, mine, theirs)).toBe(mine);
    expect(createMerge({}, { resolve: (conflict) => conflict.theirs })(base, mine, theirs)).toEqual(theirs);
    expect(createMerge({}, { resolve: () => undefined })(base, mine, theirs)).toStrictEqual({ a: {} });
  });

  test('without a base, both sides are additions', () => {
    expect(merge(undefined, { a: 1, c: { x: 1 } }, { b: 2, c: { y: 2 } })).toEqual({ a: 1, b: 2, c: { x: 1, y: 2 } });
  });

  test('a __proto__ key is a field, and no prototype changes', () => {
    const [base, mine, theirs] = ['{}', '{"a":1}', '{"__proto__":{"x":1},"constructor":2}'].map((s) => JSON.parse(s));
    const merged = merge(base, mine, theirs);
    expect(JSON.stringify(merged)).toBe('{"a":1,"__proto__":{"x":1},"constructor":2}');
    expect([Object.getPrototypeOf(merged), {}.x]).toEqual([Object.prototype, undefined]);
    expect(Object.getPrototypeOf(merge({}, Object.assign(Object.create(null), mine), { b: 1 }))).toBe(null);
  });

  test('objects from another realm merge, and so do those that resemble a structure', () => {
    expect(merge({}, runInNewContext('({ a: [1] })'), { a: [2] })).toEqual({ a: [2, 1] });
    const base = { list: 1, text: 1, queue: 2, jobs: [], history: 1, present: 0, node: {}, evertreap: 1 };
    expect(merge(base, { ...base, a: 1 }, { ...base, b: 1 })).toEqual({ ...base, a: 1, b: 1 });
  });

  test('a cycle that both sides changed is a cycle in the result', () => {
    function make(fields) {
      const parent = { ...fields, children: [] };
      parent.children.push({ id: 1, parent });
      return parent;
    }
    const merged = merge(make({ a: 0, b: 0 }), make({ a: 1, b: 0 }), make({ a: 0, b: 1 }));
    expect([merged.a, merged.b, merged.children.length]).toEqual([1, 1, 1]);
    expect(merged.children[0].parent).toBe(merged);
  });

  test('Maps merge by key and Sets by member, also where those are restored objects', () => {
    const map = (object) => new Map(Object.entries(object));
    const sides = [
      { a: { x: 0, y: 0 }, b: 1 },
      { a: { x: 1, y: 0 }, b: 1, c: undefined },
      { a: { x: 0, y: 1 }, d: 1 },
    ];
    expect(merge(...sides.map(map))).toEqual(map({ a: { x: 1, y: 1 }, c: undefined, d: 1 }));
    const sets = [
      [[1], [2]],
      [[1], [2], [3], [3]],
      [[2], 4],
    ].map((members) => new Set(members));
    expect([...merge(...sets)]).toEqual([[2], [3], [3], 4]);
  });
});

describe('rules', () => {
  const sum = (base = 0, mine, theirs) => mine + theirs - base;

  test('a function sees every value that both sides changed, even to equal values', () => {
    const likes = createMerge({ posts: { '*': { likes: sum }, pinned: {} } });
    const state = (a, pinned) => ({ posts: { a: { likes: a }, pinned: { likes: pinned } } });
    expect(likes(state(3, 3), state(4, 4), state(4, 4))).toEqual(state(5, 4));
    expect(likes(undefined, state(1, 0), state(2, 0))).toEqual(state(3, 0));
    expect(createMerge(sum)(3, 4, 4)).toBe(5);
    expect(createMerge({ '*': { n: sum } })([{ id: 1, n: 1 }], [{ id: 1, n: 2 }], [{ id: 1, n: 2 }])[0].n).toBe(3);
  });

  test('a function never sees a side that was removed', () => {
    expect(createMerge({ n: sum })({ n: 1 }, {}, { n: 2 })).toEqual({});
    expect(createMerge({ n: sum })({ n: 1 }, { n: 2 }, {})).toEqual({ n: 2 });
  });

  test('bad rules and options are refused', () => {
    expect(failure(() => createMerge({ a: { b: 1 } })).message).toContain('The rule for state.a.b must be');
    expect(failure(() => createMerge({ a: [createHandle()] })).code).toBe('INVALID_ARGUMENT');
    expect(failure(() => createMerge({}, { resolver() {} })).code).toBe('INVALID_ARGUMENT');
    expect(failure(() => createMerge({}, { resolve: 'mine' })).code).toBe('INVALID_ARGUMENT');
    expect(failure(() => createMerge({}, { resolve: async () => 1 })(0, 1, 2)).message).toContain('synchronous');
    expect(failure(() => createMerge(async () => 1)(0, 1, 2)).message).toContain('synchronous');
  });
});

describe('equality', () => {
  class Secret {
    #value;
    constructor(value) {
      this.#value = value;
    }
    get value() {
      return this.#value;
    }
  }
  class Money extends Secret {
    equals(other) {
      return this.value === other.value;
    }
  }
  class User {
    constructor(name) {
      Object.assign(this, { id: 1, name });
    }
    equals(other) {
      return this.id === other.id;
    }
    toJSON() {
      return this.id;
    }
  }
  const isChange = (before, after) => withConflicts(before, after, 'theirs').conflicts.length > 0;

  test.each([
    ['Decimal', (n) => new Decimal(n)],
    ['dayjs', (n) => dayjs(n)],
    ['a private field behind equals', (n) => new Money(n)],
    ['a field that equals and toJSON leave out', (n) => new User(n)],
    ['Date', (n) => new Date(n)],
    ['Error', (n) => new TypeError('no', { cause: n })],
    ['bytes', (n) => new DataView(Uint8Array.of(n).buffer)],
    ['deep nesting', (n) => Array.from({ length: 20_000 }).reduce((next) => ({ next }), n)],
  ])('%s is a change only if it differs', (_, make) => {
    expect([isChange(make(1), make(1)), isChange(make(1), make(2))]).toEqual([false, true]);
  });

  test('an instance that may hide a difference counts as changed', () => {
    expect(isChange(new Secret(1), new Secret(1))).toBe(true);
    expect(merge(new Secret(1), new Secret(2), new Secret(3)).value).toBe(2);
  });

  test('a field that JSON dropped is no change', () => {
    const base = { row: { a: 1, b: undefined } };
    expect(merge(base, throughJson(base), {})).toEqual({});
  });
});
