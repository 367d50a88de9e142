import { deepStrictEqual as same } from 'node:assert';
import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import Decimal from 'decimal.js';
import { createHandle } from 'evertreap';
import { deserialize, serialize } from 'evertreap/persist';
import { toStatic } from 'evertreap/threads';
import { describe, expect, test } from 'vitest';
import { deepFreeze, failure } from '../support/helpers.js';
import { Money, typedValues, types } from './typed-values.js';

const restored = (data, options) => deserialize(serialize(data, options), options);

test('text-3.txt opens', () => {
  const opened = deserialize(readFileSync(new URL('../fixtures/text-3.txt', import.meta.url), 'utf8'), { types });
  same(opened, typedValues());
  expect([opened.error.stack, opened.error.errors[1]]).toEqual(['at all', 'text']);
  expect(opened.error.errors[0]).toBe(opened.error.cause);
});

test('only data that needs format 3 is written in it', () => {
  const formats = [{ a: new Date(0) }, new Error('x'), new Decimal(1)].map((data) => serialize(data, { types })[10]);
  expect(formats).toEqual(['2', '3', '3']);
  expect([1, 2].map(serialize).map((text) => deserialize(text))).toEqual([1, 2]);
});

test('a static buffer, whose format has no errors, refuses one', () => {
  const h = createHandle();
  const { message } = failure(() => toStatic(h, h.insert(null, 1, new Error('x'))));
  expect(message).toMatch(/an instance of Error at data\. Convert it to plain data first\.$/);
});

describe('an error', () => {
  test.each([Error, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError])('keeps %o', (Class) => {
    const error = deepFreeze(new Class('failed', { cause: new Error('why', { cause: undefined }) }));
    const copy = restored(error);
    same(copy, error);
    expect([copy.stack, Object.keys(copy), 'cause' in copy.cause]).toEqual([error.stack, [], true]);
    expect('cause' in restored(new Class())).toBe(false);
  });

  test('of a subclass keeps its name and fields, and its class if that is registered', () => {
    class HttpError extends TypeError {
      name = 'HttpError';
      retry = () => {};
      constructor(status) {
        super(`Status ${status}`);
        this.status = status;
      }
    }
    const copy = restored(new HttpError(404));
    expect([copy.constructor, String(copy)]).toEqual([TypeError, 'HttpError: Status 404']);
    same({ ...copy }, { name: 'HttpError', status: 404 });
    const Http = { is: (e) => e instanceof HttpError, encode: (e) => e.status, decode: (n) => new HttpError(n) };
    expect(restored(new HttpError(404), { types: { Http } })).toBeInstanceOf(HttpError);
  });

  test('may be a DOMException, from another realm, or in a cycle', () => {
    expect(String(restored(new DOMException('stopped', 'AbortError')))).toBe('AbortError: stopped');
    expect(restored(runInNewContext('new TypeError("far")'))).toBeInstanceOf(TypeError);
    const error = new Error('loop');
    const copy = restored(Object.assign(error, { cause: error, request: { error } }));
    expect([copy.cause === copy, copy.request.error === copy]).toEqual([true, true]);
  });

  test('keeps a field named __proto__ as a field', () => {
    const copy = restored(Object.defineProperty(new Error(), '__proto__', { value: { a: 1 }, enumerable: true }));
    expect([Object.keys(copy), copy.a, copy instanceof Error]).toEqual([['__proto__'], undefined, true]);
  });

  test('names a field that cannot be saved', () => {
    const error = new Error('x', { cause: Object.assign(new Error('y'), { socket: new WeakMap() }) });
    expect(failure(() => serialize({ error })).message).toMatch(/WeakMap at data\.error\.cause\.socket\./);
  });
});

describe('types', () => {
  const money = (changes) => ({ types: { ...types, Money: { ...types.Money, ...changes } } });
  const price = new Money('19.99', 'EUR');

  test('save instances anywhere, nested and shared', () => {
    const h = createHandle({ compareKeys: (a, b) => a.cmp(b) });
    const data = { root: h.insert(null, price.amount, price), set: new Set([price]) };
    const copy = deserialize(serialize(data, { types }), { types, validate: ({ root }) => h.verify(root) });
    same(copy, data);
    expect(copy.set.has(h.get(copy.root, price.amount))).toBe(true);
    expect(failure(() => deserialize(serialize(1), { validate: () => false })).code).toBe('CORRUPT_DATA');
  });

  test('may claim a plain object, and encode it as one that looks the same', () => {
    const make = ({ cents }) => ({ cents, format: () => `${cents}c` });
    const Cents = { is: (value) => 'cents' in value, encode: ({ cents }) => ({ cents }), decode: make };
    expect(restored([make({ cents: 5 })], { types: { Cents } })[0].format()).toBe('5c');
  });

  const fail = () => {
    throw new RangeError('no');
  };
  test.each([
    [/instance of Decimal at data\.0\. .*option types/, () => serialize([price.amount])],
    [/a function at data\.0\. Leave it out/, () => serialize([fail])],
    [/type "Decimal", which is not registered/, () => deserialize(serialize([price], { types }))],
    [
      /type "toString", which is not/,
      () => deserialize(serialize(price.amount, { types: { toString: types.Decimal } })),
    ],
    [/at data\.0\. .*threw RangeError: no/, () => serialize([price], money({ encode: fail }))],
    [/types\.Money\.decode failed.*RangeError: no/, () => restored([price], money({ decode: fail }))],
    [/synchronous/, () => restored(price, money({ decode: async () => price }))],
    [/Promise at data\.encode\(\)/, () => serialize(price, money({ encode: async () => 1 }))],
    [/holds itself at data\.encode\(\)\.value/, () => serialize(price, money({ encode: (value) => ({ value }) }))],
  ])('say what is wrong: %s', (message, action) => {
    expect(failure(action)).toMatchObject({ code: 'UNSUPPORTED_VALUE', message: expect.stringMatching(message) });
  });

  test('are checked', () => {
    expect(failure(() => serialize(1, money({ decode: undefined }))).message).toMatch(/types\.Money\.decode must be/);
    expect(failure(() => serialize(1, { types: [types.Money] })).code).toBe('INVALID_ARGUMENT');
    expect(failure(() => deserialize(serialize(1), types)).message).toMatch(/only these fields: types, validate/);
  });
});

test('an entry in types keeps a Buffer a Buffer', () => {
  const hex = {
    is: Buffer.isBuffer,
    encode: (bytes) => bytes.toString('hex'),
    decode: (text) => Buffer.from(text, 'hex'),
  };
  const options = { types: { Buffer: hex } };
  const bytes = [Buffer.from('hi'), Uint8Array.of(1)];
  expect(deserialize(serialize(bytes, options), options)).toStrictEqual(bytes);
});
