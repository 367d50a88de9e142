import { readFileSync } from 'node:fs';
import { configureStore, createSlice } from '@reduxjs/toolkit';
import * as text from 'evertreap/text';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { failure, newObjects, objectsIn, randomInts, range, throughJson } from '../support/helpers.js';
import { applied, bundleOf, heightOf, restorers, withoutNulls } from './list-and-text.js';

const stringOf = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength, size: 'max' });
const UNTIDY = ['a', 'b', '\r', '\n', '\r\n', '😀', '\ud83d', '\ude00', '\u2028'];
const passage = fc
  .tuple(fc.oneof(stringOf(UNTIDY, 12), stringOf(['x', 'yz', 'long line '], 12)), fc.nat(50))
  .map(([part, times]) => part.repeat(times));
const inserted = fc.oneof({ arbitrary: stringOf(['c', 'd'], 2), weight: 4 }, stringOf(UNTIDY, 2), passage);
const step = fc.record({ kind: fc.nat(11), a: fc.nat(), b: fc.nat(), inserted });

/** One step, on a text and on a string. Most are made at the cursor or near it. */
function take([version, model, cursor], { kind, a, b, inserted }) {
  const anywhere = a % (model.length + 1);
  function edit(start, count, added) {
    const at = Math.max(0, Math.min(start, model.length));
    const deleted = Math.min(count, model.length - at);
    const after = model.slice(0, at) + added + model.slice(at + deleted);
    return [text.splice(version, at, deleted, added), after, at + added.length];
  }
  if (kind <= 2) return edit(cursor, 0, inserted);
  if (kind <= 4) return edit(cursor - 1, 1, '');
  if (kind === 5) return edit(cursor, 1, '');
  if (kind <= 7) return edit(cursor - 6 + (a % 12), b % 5, inserted);
  if (kind === 8) return edit(anywhere, b % 3, inserted);
  if (kind === 9) return edit(anywhere, b % 900, inserted);
  if (kind === 10) return [restorers[b % restorers.length](version), model, cursor];
  const end = b % (model.length + 1);
  const swapped = text.concat(text.slice(version, anywhere), text.slice(version, 0, end));
  return [swapped, model.slice(anywhere) + model.slice(0, end), model.length - anywhere];
}

/** Compares what is read at some offsets with what a language server would say. */
function expectSame(version, model, offsets) {
  const document = TextDocument.create('', '', 0, model);
  const lines = model.split(/\r\n|\r|\n/);
  const ours = [text.read(version), text.length(version), text.lineCount(version), version === null];
  const theirs = [model, model.length, document.lineCount, model === ''];
  for (const offset of offsets.filter((offset) => offset >= 0 && offset <= model.length)) {
    const position = document.positionAt(offset);
    const past = { line: position.line + (offset % 2), character: position.character + 2 };
    const to = Math.min(offset + 3, model.length);
    ours.push(text.positionAt(version, offset), text.line(version, position.line), text.read(version, offset, to));
    theirs.push(position, lines[position.line], model.slice(offset, to));
    ours.push(text.offsetAt(version, position), text.offsetAt(version, past));
    theirs.push(document.offsetAt(position), document.offsetAt(past));
  }
  if (JSON.stringify(ours) !== JSON.stringify(theirs)) expect(ours).toEqual(theirs);
  text.verify(version);
}

test('every version agrees with a string and a TextDocument, and diffs against any other', () => {
  fc.assert(
    fc.property(fc.array(passage, { maxLength: 4 }), fc.array(step, { maxLength: 40, size: 'max' }), (parts, steps) => {
      const start = parts.join('');
      const versions = [[text.from(start), start, start.length >> 1]];
      for (const next of steps) versions.push(take(versions.at(-1), next));
      for (const [i, [version, model, cursor]] of versions.entries()) {
        const { a = 0 } = steps[i] ?? {};
        expectSame(version, model, [0, model.length, a % (model.length + 1), ...range(11, (k) => cursor + k - 6)]);
        const [other, otherModel] = versions[i % 12 ? i - 1 : a % versions.length];
        expect(applied(model, text.diff(version, other))).toBe(otherModel);
      }
    }),
  );
});

test('a CRLF counts once wherever an edit forms or splits it', () => {
  const model = '\rx\n'.repeat(300);
  const version = text.from(model);
  for (let at = 1; at < model.length; at += 3) {
    const formed = text.splice(version, at, 1);
    expectSame(formed, model.slice(0, at) + model.slice(at + 1), [at - 1, at, at + 1]);
    expectSame(text.splice(formed, at, 0, 'x'), model, [at, at + 1, at + 2]);
    expect(text.lineCount(text.concat(text.slice(version, 0, at), text.slice(version, at + 1)))).toBe(600);
  }
  for (const lead of ['', 'a']) expectSame(text.from(lead + '\r\n'.repeat(999)), lead + '\r\n'.repeat(999), range(999));
});

test('the runs of a well-formed text are well formed', () => {
  const runs = [...objectsIn(text.from(`a${'😀'.repeat(3000)}`))].filter((part) => 'values' in part);
  expect(new Set(runs.map(({ values }) => values.isWellFormed()))).toEqual(new Set([true]));
});

test('an edit that changes nothing gives the same text', () => {
  const version = text.splice(text.from('ac'), 1, 0, 'b');
  const results = [
    text.splice(version, 1, 0),
    text.splice(version, 0, 3, 'abc'),
    text.slice(version),
    text.concat(version, null),
    text.concat(null, version),
  ];
  for (const result of results) expect(result).toBe(version);
});

test('typing that is taken back leaves equal data', () => {
  const version = text.from('one two');
  expect(text.splice(text.splice(version, 3, 0, 's'), 3, 1)).toEqual(version);
});

describe('cost', () => {
  const line = text.from('0123456789'.repeat(5_000_000));

  test.each([
    ['typing', (version, i) => text.splice(version, 9000 + i, 0, 'x')],
    ['backspacing', (version, i) => text.splice(version, 9000 - i, 1)],
    ['deleting forwards', (version) => text.splice(version, 9000, 1)],
  ])('%s seldom copies the tree', (_, press) => {
    const versions = [line];
    for (let i = 0; i < 1000; i++) versions.push(press(versions[i], i));
    expect(new Set(versions.map(({ node }) => node)).size).toBeLessThan(12);
  });

  test('one line of 50 MB is edited and located along one path', () => {
    const edited = text.splice(line, 25_000_000, 0, '\n');
    expect(newObjects(line, edited)).toBeLessThan(40);
    expect(text.positionAt(edited, 49_000_000)).toEqual({ line: 1, character: 23_999_999 });
    expect(text.offsetAt(edited, { line: 0, character: Infinity })).toBe(25_000_000);
  });

  test.each([
    ['at the end', (length) => length],
    ['at the start', () => 0],
    ['in the middle', (length) => length >> 1],
  ])('lines added %s leave a shallow tree', (_, place) => {
    const add = (version) => text.splice(version, place(text.length(version)), 0, `${'x'.repeat(49)}\n`);
    const version = range(8000).reduce(add, null);
    expect(heightOf(version.node)).toBeLessThan(38);
    expect(JSON.stringify(range(8000).reduce(add, null))).toBe(JSON.stringify(version));
  });

  function bytesKeptBy(make) {
    const used = () => {
      // The last match of any regular expression keeps its subject.
      /./.test('.');
      globalThis.gc();
      // Dead typed arrays are freed in the background, which only the next collection waits for.
      globalThis.gc();
      const { heapUsed, external } = process.memoryUsage();
      return heapUsed + external;
    };
    const before = used();
    const kept = make();
    return [used() - before, kept][0];
  }

  test('nothing small keeps a huge string alive', () => {
    const huge = () => 'abcdefghi\n'.repeat(400_000).replace('a', 'A');
    const part = (length) =>
      huge()
        .replaceAll('\n', ' ')
        .slice(100, 100 + length);
    const bytes = bytesKeptBy(() => [
      text.from(part(40)),
      text.slice(text.from(huge()), 5000, 9000),
      text.splice(text.from(huge()), 20, 3_999_960),
      text.splice(text.from('ab'), 1, 0, part(40)),
      text.splice(text.splice(text.from('ab'), 1, 0, 'c'), 2, 0, part(40)),
      text.splice(text.from('ab'), 1, 0, part(200)),
      [...text.diff(text.from(huge()), text.from(`${'z'.repeat(40)}${huge()}`))],
    ]);
    expect(bytes).toBeLessThan(2_000_000);
  });

  test('a version made by typing takes under 200 bytes', () => {
    const random = randomInts(1);
    const versions = [text.from('a line of text\n'.repeat(1000))];
    let cursor = 0;
    const bytes = bytesKeptBy(() => {
      for (let i = 0; i < 50_000; i++) {
        if (i % 30 === 0) cursor = 30 + random(text.length(versions[i]) - 30);
        versions.push(random(4) ? text.splice(versions[i], cursor++, 0, 'x') : text.splice(versions[i], --cursor, 1));
      }
    });
    expect(bytes / versions.length).toBeLessThan(200);
  });
});

test('lives in a Redux slice without a complaint', () => {
  const complain = vi.spyOn(console, 'error');
  const { reducer, actions } = createSlice({
    name: 'editor',
    initialState: { body: text.from('a\n'.repeat(999)) },
    reducers: {
      edit(state, { payload }) {
        state.body = text.splice(state.body, ...payload);
      },
    },
  });
  const store = configureStore({ reducer });
  store.dispatch(actions.edit([0, 0, 'x']));
  store.dispatch(actions.edit([1, 0, 'y\n']));
  const before = store.getState();
  store.dispatch(actions.edit([0, 1, 'x']));
  expect(store.getState()).toBe(before);
  expect(text.read(before.body)).toBe(`xy\n${'a\n'.repeat(999)}`);
  expect(complain).not.toHaveBeenCalled();
});

test('texts saved as JSON, layout 1', () => {
  const { plain, typing } = JSON.parse(readFileSync('tests/fixtures/text-1.json', 'utf8'));
  const model = `${range(200, (i) => `line ${i} 😀${['\n', '\r\n', '\r'][i % 3]}`).join('')}\ud800`;
  expectSame(plain, model, range(model.length + 1));
  expectSame(text.splice(typing, 3, 0, 's'), `rows${model.slice(4)}`, range(40));
});

describe('refuses', () => {
  const three = text.from('a\nb');
  test.each([
    [/at must be an integer from 0 to 3, but got 4/, () => text.splice(three, 4, 0, 'x')],
    [/deleted must be an integer from 0 to 1, but got 2/, () => text.splice(three, 2, 2)],
    [/inserted must be a string, but got null/, () => text.splice(three, 0, 0, null)],
    [/must be a string, but got 5/, () => text.from(5)],
    [/to must be an integer from 0 to 3, but got 9/, () => text.read(three, 0, 9)],
    [/from must be an integer from 0 to 1, but got 2/, () => text.slice(three, 2, 1)],
    [/offset must be an integer from 0 to 3, but got 0.5/, () => text.positionAt(three, 0.5)],
    [/line number must be an integer from 0 to 1, but got 2/, () => text.line(three, 2)],
    [/line must be an integer of at least 0, but got -1/, () => text.offsetAt(three, { line: -1, character: 0 })],
    [/character must be/, () => text.offsetAt(three, null)],
    [/"abc" is not a text/, () => text.length('abc')],
    [/undefined is not a text/, () => text.diff(three, undefined)],
    [/save with serialize/, () => text.read(withoutNulls(three))],
    [/save with serialize/, () => text.read({ ...three, typed: undefined })],
    [/format 2. Upgrade/, () => text.read({ ...three, text: 2 })],
    [/side must be/, () => text.mapOffset(0, [], 1)],
    [/A splice must be/, () => text.mapOffset(0, [{ from: 1 }])],
  ])('%s', (message, action) => expect(failure(action).message).toMatch(message));

  test.each([
    [/count/, ({ node }) => Object.assign(node.run, { endings: node.run.endings.replace('\u0002', '\u0003') })],
    [/count/, ({ node }) => node.breaks++],
    [/pair is cut/, ({ node }) => Object.assign(node.run, { values: `\n${node.run.values.slice(1)}` })],
    [/last edit/, (version) => Object.assign(version, { typed: '\n' })],
    [/last edit/, (version) => Object.assign(version, { cut: 1 })],
    [/last edit/, (version) => Object.assign(version, { at: 9999, typed: 'x' })],
  ])('in verify: %s', (message, damage) => {
    const version = throughJson(text.from('\r'.repeat(5000)));
    damage(version);
    expect(failure(() => text.verify(version)).message).toMatch(message);
  });
});

test('the bundle is small and holds no keyed code', () => {
  const names = Object.keys(text);
  expect(bundleOf('evertreap/text', names).code).not.toMatch(/weights|lightest/);
  expect(bundleOf('evertreap/text', names).gzipped).toBeLessThan(9400);
  const basics = 'concat, from, length, line, lineCount, mapOffset, offsetAt, positionAt, read, slice, splice, verify';
  expect(bundleOf('evertreap/text', `${basics}, diff`).gzipped).toBeLessThan(8750);
  expect(bundleOf('evertreap/text', basics).gzipped).toBeLessThan(5120);
});
