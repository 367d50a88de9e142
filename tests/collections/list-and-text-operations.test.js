import { deepStrictEqual as same } from 'node:assert';
import * as list from 'evertreap/list';
import * as text from 'evertreap/text';
import fc from 'fast-check';
import { produce } from 'immer';
import { describe, expect, test } from 'vitest';
import { counting, failure, newObjects, range } from '../support/helpers.js';
import { bundleOf, restorers, trapFirstRun } from './list-and-text.js';

const restorer = fc.constantFrom((state) => state, ...restorers);
const looseIndex = fc.oneof(
  fc.integer({ min: -300, max: 300 }),
  fc.constantFrom(NaN, 0.5, -0.5, -1.5, 2.9, Infinity, -Infinity),
);

describe('a list', () => {
  const items = fc.array(fc.integer({ min: 0, max: 9 }), { maxLength: 300, size: 'max' });

  test('is read as an array is', () => {
    fc.assert(
      fc.property(items, restorer, fc.nat(10), looseIndex, looseIndex, (array, restore, item, from, to) => {
        const made = restore(list.from(array));
        const isLate = (value, index) => value === item && index > 40;
        same(list.toArray(made), array);
        same(list.at(made, from), array.at(from));
        same(list.toArray(list.slice(made, from, to)), array.slice(from, to));
        same(list.indexOf(made, item, from), array.indexOf(item, from));
        same(list.findIndex(made, isLate), array.findIndex(isLate));
      }),
    );
  });

  test('is edited as an array is, and its old versions stay', () => {
    const edits = {
      push: (n) => [(l) => list.push(l, ...range(n % 40)), (a) => [...a, ...range(n % 40)]],
      pop: () => [(l) => list.pop(l)[1], (a) => a.slice(0, -1)],
      update: (n) => [
        (l) => l && list.update(l, n % list.size(l), (x) => x + 1),
        (a) => a.map((x, i) => (i === n % a.length ? x + 1 : x)),
      ],
      map: (n, change = (x, i) => (i > n ? x : i)) => [(l) => list.map(l, change), (a) => a.map(change)],
      thin: (n, keeps = (x) => x >= n % 11) => [(l) => list.filter(l, keeps), (a) => a.filter(keeps)],
      cut: (n, keeps = (_, i) => i < n || i > 2 * n) => [(l) => list.filter(l, keeps), (a) => a.filter(keeps)],
    };
    const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(edits)), fc.nat(200), restorer), { maxLength: 6 });
    fc.assert(
      fc.property(items, steps, (array, all) => {
        const versions = [[list.from(array), array]];
        for (const [name, n, restore] of all) {
          const [onList, onArray] = edits[name](n);
          versions.push([onList(restore(versions.at(-1)[0])), onArray(versions.at(-1)[1])]);
        }
        for (const [made, model] of versions) {
          list.verify(made);
          same([list.toArray(made), list.pop(made)[0]], [model, model.at(-1)]);
          for (const [other, otherModel] of versions) same(list.equals(made, other), `${model}` === `${otherModel}`);
        }
      }),
    );
  });

  const long = list.from(range(10_000));

  test('comes back as it is when nothing changes, and shares the rest when little does', () => {
    expect(list.map(long, (n) => n)).toBe(long);
    expect(list.filter(long, () => true)).toBe(long);
    expect(list.update(long, 5, (n) => n)).toBe(long);
    expect(list.push(long)).toBe(long);
    const changed = [list.map(long, (n) => (n === 5000 ? -1 : n)), list.filter(long, (n) => n !== 5000)];
    for (const version of changed) expect(newObjects(long, version)).toBeLessThan(60);
  });

  test('is compared only where it differs, by any rule', () => {
    const equalItems = counting(Object.is);
    expect(list.equals(long, list.move(list.move(long, 9000, 0), 0, 9000), equalItems)).toBe(true);
    expect(equalItems.calls).toBeLessThan(300);
    const [a, b] = range(2, () => list.from([{ id: 1 }]));
    expect([list.equals(a, b), list.equals(a, b, (x, y) => x.id === y.id)]).toEqual([false, true]);
  });

  test('is edited inside a draft', () => {
    const after = produce({ long }, (draft) => {
      draft.long = list.map(list.push(draft.long, 1), (n) => n * 2);
    });
    expect(list.toArray(list.slice(after.long, -2))).toEqual([19_998, 2]);
  });

  test('refuses a string where the items belong, and other bad input', () => {
    expect(failure(() => list.splice(long, 1, 0, 'sun')).message).toMatch(/array of the items.*"sun"/);
    expect(list.toArray(list.from('sun'))).toEqual(['s', 'u', 'n']);
    for (const call of [list.map, list.filter, list.findIndex, (l) => list.update(l, -1, String)])
      expect(failure(() => call(long)).code).toBe('INVALID_ARGUMENT');
    expect(list.pop(null)).toEqual([undefined, null]);
  });
});

describe('a text', () => {
  const piece = fc.constantFrom('a', 'b', 'ab', '\n', '\r', '\r\n', '😀', 'a'.repeat(150), 'ab'.repeat(120));
  const string = (maxLength) => fc.array(piece, { maxLength, size: 'max' }).map((pieces) => pieces.join(''));
  /** A text with its string, after edits that leave short runs and a pending splice. */
  const edited = fc
    .tuple(string(30), fc.array(fc.tuple(fc.nat(), fc.nat(3), string(2)), { maxLength: 5 }), restorer)
    .map(([start, edits, restore]) => {
      let [made, model] = [text.from(start), start];
      for (const [place, most, inserted] of edits) {
        const at = place % (model.length + 1);
        const deleted = Math.min(most, model.length - at);
        made = text.splice(made, at, deleted, inserted);
        model = model.slice(0, at) + inserted + model.slice(at + deleted);
      }
      return [restore(made), model];
    });
  const spanIn = (length, ...ends) => ends.map((end) => end % (length + 1)).sort((a, b) => a - b);

  test('is read as a string is', () => {
    fc.assert(
      fc.property(edited, fc.nat(), fc.nat(), looseIndex, string(3), ([made, model], a, b, start, search) => {
        const [from, to] = spanIn(model.length, a, b);
        const parts = [...text.chunks(made, from, to)];
        same([parts.join(''), parts.includes('')], [model.slice(from, to), false]);
        for (let i = 1; i < parts.length; i++) expect(parts[i - 1].at(-1) + parts[i][0]).not.toMatch(/\r\n|😀/);
        const lines = model.split(/\r\n|\r|\n/);
        same([...text.lines(made)], lines);
        same([...text.lines(made, ...spanIn(lines.length, a, b))], lines.slice(...spanIn(lines.length, a, b)));
        for (const wanted of [search, model.slice(from, to), `${model.slice(from)}!`])
          same(text.indexOf(made, wanted, start), model.indexOf(wanted, start));
      }),
    );
  });

  test('equals another of the same string, and what diff gives applies', () => {
    fc.assert(
      fc.property(edited, edited, fc.nat(), ([made, model], [other, otherModel], place) => {
        same([text.equals(made, text.from(model)), text.equals(made, other)], [true, model === otherModel]);
        if (model !== '') same(text.equals(made, text.splice(made, place % model.length, 1, '?')), false);
        same(text.read(text.applySplices(made, text.diff(made, other))), otherModel);
      }),
    );
  });

  test('is read only as far as needed', () => {
    const long = text.from(range(10_000, (i) => `line ${i}`).join('\n'));
    const retyped = text.splice(text.splice(long, 90_000, 0, '\n'), 90_000, 1);
    trapFirstRun(long);
    expect(text.equals(long, retyped)).toBe(true);
    expect([...text.lines(long, 5000, 5002)]).toEqual(['line 5000', 'line 5001']);
    expect(text.indexOf(long, 'line 9999', 50_000)).toBe(text.length(long) - 9);
  });

  test('refuses bad input', () => {
    const short = text.from('ab');
    expect(text.applySplices(short, [])).toBe(short);
    const calls = [
      () => text.applySplices(short, [{ from: 0, to: 1, insert: 'x' }]),
      () => text.applySplices(short, [{ at: 3, deleted: 0, inserted: 'x' }]),
      () => text.indexOf(short, /a/),
      () => text.lines(short, 0, 2),
      () => text.chunks(short, 3),
    ];
    for (const call of calls) expect(failure(call).code).toBe('INVALID_ARGUMENT');
  });
});

test('a bundler drops the operations that are not used', () => {
  expect(bundleOf('evertreap/list', 'from, at').code).not.toMatch(/predicate|equalItems/);
  expect(bundleOf('evertreap/text', 'from, read').code).not.toMatch(/"search"|A splice/);
});
