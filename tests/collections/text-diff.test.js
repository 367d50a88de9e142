import { commit, createHistory, undo } from 'evertreap/history';
import { deserialize, serialize } from 'evertreap/persist';
import * as text from 'evertreap/text';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomInts, range, throughJson } from '../support/helpers.js';
import { applied, trapFirstRun, weightOf } from './list-and-text.js';

/** The splices between two texts, after checking that they apply. */
function diffOf(before, after) {
  const splices = [...text.diff(before, after)];
  expect(applied(text.read(before), splices) === text.read(after)).toBe(true);
  return splices;
}

function prose(words, seed) {
  const random = randomInts(seed);
  return range(words, () => random(3000).toString(36) + (random(9) ? ' ' : '\n')).join('');
}

describe.each([
  ['prose', prose(20_000, 1)],
  ['one repeated line', 'the same line\r\n'.repeat(5000)],
])('in %s', (_, model) => {
  const base = text.from(model);

  test('one keystroke is one splice of one character, both ways', () => {
    const random = randomInts(2);
    let [version, cursor] = [base, 0];
    for (let i = 0; i < 600; i++) {
      if (i % 20 === 0) cursor = 50 + random(50_000);
      const next = random(3) ? text.splice(version, cursor++, 0, 'e \n'[random(3)]) : text.splice(version, --cursor, 1);
      expect([weightOf([...text.diff(version, next)]), weightOf([...text.diff(next, version)])]).toEqual([1, 1]);
      version = next;
    }
  });

  test('scattered edits stay small between branches, restored or not', () => {
    const random = randomInts(3);
    const branch = () => range(40).reduce((version) => text.splice(version, random(70_000), 2, 'NEW'), base);
    const [mine, theirs] = [branch(), branch()];
    for (const other of [theirs, throughJson(theirs), text.from(text.read(theirs))])
      expect(weightOf(diffOf(mine, other))).toBeLessThanOrEqual(80 * 5);
  });

  test('large pastes stay apart in a text that shares nothing', () => {
    const paste = prose(800, 4).toUpperCase();
    const after = text.from(text.read(text.splice(text.splice(base, 60_000, 0, paste), 9000, 0, paste)));
    expect(weightOf(diffOf(base, after))).toBeLessThan(3 * paste.length);
  });
});

test('thousands of edits stay small in a text that shares nothing', () => {
  const model = prose(20_000, 5);
  const lines = model.split('\n').length - 1;
  expect(weightOf(diffOf(text.from(model), text.from(model.replaceAll('\n', '\r\n'))))).toBe(lines);
});

test('unrelated texts give one splice', () => {
  expect(diffOf(text.from(prose(3000, 6)), text.from(prose(3000, 7))).length).toBe(1);
});

test('short texts get the fewest edits', () => {
  function distance(a, b) {
    let row = range(b.length + 1);
    for (const letter of a) {
      const above = row;
      row = [above[0] + 1];
      for (const [j, other] of [...b].entries())
        row.push(letter === other ? above[j] : 1 + Math.min(row[j], above[j + 1]));
    }
    return row[b.length];
  }
  const word = fc.string({ unit: fc.constantFrom('a', 'b', 'c'), maxLength: 30, size: 'max' });
  fc.assert(fc.property(word, word, (a, b) => weightOf(diffOf(text.from(a), text.from(b))) === distance(a, b)));
});

test('splices hold whole emoji', () => {
  const faces = fc.string({ unit: fc.constantFrom('😀', '😁', '🈀', 'a'), maxLength: 12, size: 'max' });
  fc.assert(
    fc.property(faces, faces, (a, b) => {
      for (const splice of diffOf(text.from(a), text.from(b))) {
        expect(splice.inserted.isWellFormed() && a.slice(0, splice.at).isWellFormed()).toBe(true);
        a = applied(a, [splice]);
        expect(a.isWellFormed()).toBe(true);
      }
    }),
  );
  expect(diffOf(text.from('😀'), text.from('😁😀'))).toEqual([{ at: 0, deleted: 0, inserted: '😁' }]);
});

test('what two versions share is not read, in a saved history either', () => {
  const first = text.from(prose(20_000, 8));
  const history = deserialize(serialize(commit(createHistory(first), text.splice(first, 50_000, 0, '!'))));
  trapFirstRun(history.present);
  expect([...text.diff(history.present, undo(history).present)]).toEqual([{ at: 50_000, deleted: 1, inserted: '' }]);
});

test('mapOffset follows a cursor through splices', () => {
  const splices = [
    { at: 1, deleted: 0, inserted: 'xx' },
    { at: 5, deleted: 3, inserted: 'y' },
  ];
  expect(range(8, (offset) => text.mapOffset(offset, splices))).toEqual([0, 1, 4, 5, 5, 5, 6, 7]);
  expect(range(8, (offset) => text.mapOffset(offset, splices, 'after'))).toEqual([0, 3, 4, 5, 6, 6, 6, 7]);
});
