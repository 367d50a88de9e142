import { createMerge } from 'evertreap/merge';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range, throughJson } from '../../support/helpers.js';
import { edited, edits, editsOf, markOf, merge, NAMES, read, restorers, shape, states, verify } from './model.js';

const check = (...args) => fc.assert(fc.property(...args), { numRuns: Number(process.env.RUNS ?? 25) });
const three = fc.tuple(restorers, restorers, restorers);
const restored = (restore, ...versions) => versions.map((version, i) => restore[i](version));
const marksIn = (part) => new Set(JSON.stringify(part).match(/[\u4e00-\u9fff]/g));

test('an unchanged side gives the other, and equal sides give that state', () => {
  check(states, edits, three, (base, changes, restore) => {
    const [side, twin] = [edited(base, changes, 1), edited(base, changes, 1)];
    for (const versions of [
      [base, base, side],
      [base, side, base],
      [base, side, twin],
    ])
      expect(read(merge(...restored(restore, ...versions)))).toEqual(read(side));
    expect(read(merge(undefined, side, restore[0](twin)))).toEqual(read(side));
    expect(merge(base, base, side)).toBe(side);
    expect(merge(base, side, base)).toBe(side);
  });
});

test('edits to different parts all survive, without a conflict', () => {
  const strict = createMerge(shape, { resolve: ({ path }) => expect.unreachable(`a conflict at ${path}`) });
  check(states, edits, edits, fc.subarray(NAMES), three, (base, ours, others, names, restore) => {
    const rest = NAMES.filter((name) => !names.includes(name));
    const merged = strict(...restored(restore, base, edited(base, ours, 1, names), edited(base, others, 2, rest)));
    expect(read(merged)).toEqual(read(edited(edited(base, ours, 1, names), others, 2, rest)));
  });
});

test('what both sides added to one part is all there, beside all that was', () => {
  check(states, editsOf('add'), editsOf('add'), three, (base, ours, others, restore) => {
    const versions = [base, edited(base, ours, 1), edited(base, others, 2)];
    const [merged, all] = [read(merge(...restored(restore, ...versions))), versions.map(read)];
    for (const name of NAMES) expect(marksIn(merged[name]), name).toEqual(marksIn(all.map((one) => one[name])));
  });
});

test('in sequences and multisets, what either side removed goes, and all else is there once', () => {
  const some = editsOf('add', 'remove', 'remove', 'move');
  check(states, some, some, three, (base, ours, others, restore) => {
    const versions = [base, edited(base, ours, 1), edited(base, others, 2)];
    const merged = read(merge(...restored(restore, ...versions)));
    for (const name of ['array', 'list', 'text', 'queue', 'multimap', 'intervals']) {
      const marksOf = (state) => [...state[name]].map((item) => item.mark ?? item.value?.mark ?? item);
      const [before, mine, theirs] = versions.map((state) => marksOf(read(state)));
      const stays = (mark) => !before.includes(mark) || (mine.includes(mark) && theirs.includes(mark));
      expect(marksOf(merged).sort(), name).toEqual([...new Set([...mine, ...theirs])].filter(stays).sort());
    }
  });
});

test('every result is valid, whoever wins, and is the same however the sides came back', () => {
  const resolves = fc.constantFrom(undefined, ({ theirs }) => theirs);
  check(states, edits, edits, three, resolves, fc.boolean(), (start, ours, others, restore, resolve, hasBase) => {
    const versions = [start, edited(start, ours, 1), edited(start, others, 2)];
    const before = versions.map(read);
    const run = ([base, mine, theirs]) => merge(hasBase ? base : undefined, mine, theirs, { resolve });
    const [merged, copy] = [run(versions), run(restored(restore, ...versions))];
    verify(merged);
    verify(copy);
    for (const name of ['object', 'text', 'tree', 'rows', 'queue', 'multimap', 'intervals', 'calendar', 'doc'])
      expect(read(copy)[name], name).toEqual(read(merged)[name]);
    expect(versions.map(read)).toEqual(before);
  });
});

test('any number of tabs that merge in any order end equal, with all that they added', () => {
  const steps = fc.array(fc.tuple(fc.nat(3), fc.constantFrom('add', 'add', 'move', 'sync', 'sync'), fc.nat(60)), {
    minLength: 8,
    maxLength: 20,
  });
  check(states, steps, restorers, (initial, script, restore) => {
    let stored = initial;
    const tabs = range(4, () => ({ base: initial, state: initial }));
    const marks = [];
    function sync(tab) {
      stored = merge(tab.base, tab.state, restore(stored));
      tab.base = tab.state = stored;
    }
    script.forEach(([index, op, at], step) => {
      if (op === 'sync') sync(tabs[index]);
      else tabs[index].state = edited(tabs[index].state, [[op, at]], step + 1);
      if (op === 'add') marks.push(markOf(step + 1, 0));
    });
    for (const tab of [...tabs, ...tabs]) sync(tab);
    verify(stored);
    const final = read(stored);
    for (const tab of tabs) expect(read(tab.state)).toEqual(final);
    for (const name of NAMES.filter((part) => part !== 'calendar'))
      expect([...marksIn(final[name])], name).toEqual(expect.arrayContaining(marks));
  });
});

test('the laws hold for any JSON', () => {
  const plain = createMerge();
  const json = fc.jsonValue({ maxDepth: 3 }).map(throughJson);
  check(json, json, json, (base, mine, theirs) => {
    expect(plain(base, throughJson(base), theirs)).toEqual(theirs);
    expect(plain(base, mine, throughJson(base))).toEqual(mine);
    expect(plain(base, mine, throughJson(mine))).toEqual(mine);
    expect(plain({ a: base, b: base }, { a: mine, b: base }, { a: base, b: theirs })).toEqual({ a: mine, b: theirs });
    const merged = plain(base, mine, theirs);
    expect(throughJson(merged)).toStrictEqual(merged);
  });
});
