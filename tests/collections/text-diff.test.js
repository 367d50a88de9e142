import { commit, createHistory, undo } from 'evertreap/history';
import * as list from 'evertreap/list';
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

const countCrlfs = (version) => text.read(version).split('\r\n').length;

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
      const weights = [weightOf([...text.diff(version, next)]), weightOf([...text.diff(next, version)])];
      // One that makes or breaks a CRLF takes the rest of it along.
      if (countCrlfs(version) === countCrlfs(next)) expect(weights).toEqual([1, 1]);
      else expect(Math.max(...weights)).toBeLessThanOrEqual(5);
      version = next;
    }
  });

  test('scattered edits stay small between branches, restored or not', () => {
    const random = randomInts(3);
    const branch = () => range(40).reduce((version) => text.splice(version, random(70_000), 2, 'NEW'), base);
    const [mine, theirs] = [branch(), branch()];
    // One end of an edit in fifteen cuts a CRLF, whose other half is then deleted and inserted too.
    for (const other of [theirs, throughJson(theirs), text.from(text.read(theirs))])
      expect(weightOf(diffOf(mine, other))).toBeLessThanOrEqual(80 * (model.includes('\r') ? 5.5 : 5));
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
  const splices = diffOf(text.from(model), text.from(model.replaceAll('\n', '\r\n')));
  expect([splices.length, weightOf(splices)]).toEqual([lines, 3 * lines]);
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

describe.each([10, 40, 300, 5000, 50_000])('a paste of %i', (size) => {
  const paste = prose(size, 9).slice(0, size);

  test.each(['cat', 'The quick brown fox ran.', prose(200, 10)])('stays apart from an edit beyond it %#', (model) => {
    const before = text.from(model);
    const after = text.splice(text.splice(before, model.length, 0, '!'), 0, 0, paste);
    const splices = diffOf(before, after);
    expect([splices.length, weightOf(splices), text.mapOffset(2, splices)]).toEqual([2, size + 1, size + 2]);
    expect(diffOf(after, before).map(({ deleted }) => deleted)).toEqual([size, 1]);
  });

  test('stays apart from a cut as long, and from another paste', () => {
    const [left, right] = ['The quick brown fox ran ', 'over the lazy dog today.'];
    const other = paste.replace(/./gs, (letter) => String.fromCharCode(letter.charCodeAt(0) + 0x400));
    expect(diffOf(text.from(other + left), text.from(left + paste)).length).toBe(2);
    const pasted = diffOf(text.from(left + right), text.from(`${paste}${left}${paste}${right}!`));
    expect([pasted.length, text.mapOffset(30, pasted)]).toEqual([3, 30 + 2 * size]);
  });

  test.each([1, 3, 24])('stays apart in a list of %i', (length) => {
    const items = range(size, (i) => -1 - i);
    expect([...list.diff(list.from(range(length)), list.from([...items, ...range(length), '!']))]).toEqual([
      { at: 0, deleted: 0, inserted: items },
      { at: size + length, deleted: 0, inserted: ['!'] },
    ]);
  });
});

test('a block of rows that look like their neighbours is one splice', () => {
  const rows = range(3000, (i) => `2026-01-05 INFO request served from the cache in time, id=${(i * 7919) % 10_007}\n`);
  const before = text.from(rows.toSpliced(1000, 500).join(''));
  expect(diffOf(before, text.from(`#${rows.join('')}#`)).map(({ inserted }) => inserted)).toEqual([
    '#',
    rows.slice(1000, 1500).join(''),
    '#',
  ]);
});

test.each([
  ['one\ntwo\n', 4, 'three\n'],
  ['one\r\ntwo\r\n', 5, 'three\r\n'],
  ['the cat sat', 4, 'cute '],
  ['f(a, ab)', 5, 'ac, '],
  ['if (a) {\n  x();\n}\n', 0, 'if (b) {\n  y();\n}\n'],
])('a splice of %j lands on a line or a word', (model, at, inserted) => {
  const [before, after] = [text.from(model), text.splice(text.from(model), at, 0, inserted)];
  expect(diffOf(before, after)).toEqual([{ at, deleted: 0, inserted }]);
  expect(diffOf(after, before)).toEqual([{ at, deleted: inserted.length, inserted: '' }]);
});

test('a new line is whole wherever the runs of the text end', () => {
  const lines = range(300, (i) => `${'a long common start '.repeat(3)}${i}\n`);
  const [before, inserted] = [text.from(lines.join('')), lines[0].replace('0', 'new')];
  for (let i = 0, at = 0; i < lines.length; at += lines[i++].length) {
    const after = text.splice(before, at + 50, 0, inserted.slice(50) + inserted.slice(0, 50));
    expect(diffOf(before, after)).toEqual([{ at, deleted: 0, inserted }]);
  }
});

test('no splice starts or ends inside a CRLF or a surrogate pair of either text', () => {
  const unit = fc.constantFrom('\r', '\n', '\r\n', '😀', '😁', '\ud83d', '\ude00', 'a');
  const any = fc.oneof(...[8, 200].map((maxLength) => fc.string({ unit, maxLength, size: 'max' })));
  const isInside = (string, at) => at > 0 && /^(\r\n|[\ud800-\udbff][\udc00-\udfff])/.test(string.slice(at - 1));
  fc.assert(
    fc.property(any, any, (a, b) => {
      let shift = 0;
      for (const { at, deleted, inserted } of diffOf(text.from(a), text.from(b))) {
        const cuts = [at - shift, at - shift + deleted].filter((offset) => isInside(a, offset));
        expect([...cuts, ...[at, at + inserted.length].filter((offset) => isInside(b, offset))]).toEqual([]);
        shift += inserted.length - deleted;
      }
    }),
    { numRuns: 1000 },
  );
});

test('blocks that are cut, copied and moved always give splices that apply', () => {
  const edit = fc.tuple(fc.nat(), fc.nat(400), fc.nat(), fc.nat(400));
  fc.assert(
    fc.property(fc.constantFrom(prose(500, 11), 'ab\n'.repeat(500)), fc.array(edit), (model, edits) => {
      let edited = model;
      for (const [at, deleted, from, length] of edits) {
        const [start, copied] = [at % (edited.length + 1), model.slice(from % model.length).slice(0, length)];
        edited = edited.slice(0, start) + copied + edited.slice(start + deleted);
      }
      diffOf(text.from(model), text.from(edited));
    }),
  );
});

test('an edit among repeated values lands in one place, whatever the versions share', () => {
  const [words, items] = [text.from(`<${'a'.repeat(2000)}>`), list.from([1, ...range(2000, () => 0), 1])];
  for (const at of [1, 700, 2000]) {
    expect(diffOf(words, text.splice(words, at, 1))).toEqual([{ at: 2000, deleted: 1, inserted: '' }]);
    expect([...list.diff(items, list.remove(items, at))]).toEqual([{ at: 2000, deleted: 1, inserted: [] }]);
  }
  expect(diffOf(words, text.splice(text.splice(words, 9, 1), 1900, 0, 'a'))).toEqual([]);
});

test('unrelated tables, whose rows look alike, give one splice', () => {
  const table = (seed) => {
    const random = randomInts(seed);
    return text.from(
      range(8000, () => `user${random(100_000)}@example.com,${random(100)},active,${random(9999)}\n`).join(''),
    );
  };
  expect(diffOf(table(1), table(2)).length).toBe(1);
});
