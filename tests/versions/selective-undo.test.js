import { deepStrictEqual as same } from 'node:assert';
import { readFileSync } from 'node:fs';
import * as H from 'evertreap/history';
import { createMerge } from 'evertreap/merge';
import { deserialize, serialize } from 'evertreap/persist';
import * as text from 'evertreap/text';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deepFreeze, failure, newObjects, range, throughJson } from '../support/helpers.js';

const merge = createMerge();
const selective = H.createSelectiveUndo(merge);
const { undo, redo, goTo } = selective;
const mine = (history, fields, options) => H.commit(history, { ...history.present, ...fields }, options);
const theirs = (history, fields) => H.applyRemote(history, { ...history.present, ...fields });

/**
 * The naive model keeps no states. A step is a list of writes, each of which is taken back only while its value is still
 * there. Every value is written once, so a value also says who wrote it.
 */
function createModel({ limit = Infinity, branches }) {
  const present = { a: 0, b: 0, c: 0 };
  let at = { id: 0, writes: [] };
  let [line, all, nextId, open] = [[at], [at], 1, undefined];
  function cross(step, isUndo) {
    const was = { ...present };
    const writes = isUndo ? step.writes.map(([field, from, to]) => [field, to, from]).reverse() : step.writes;
    for (const [field, from, to] of writes) if (present[field] === from) present[field] = to;
    const [before, after] = isUndo ? [present, was] : [was, present];
    step.writes = Object.keys(was).flatMap((f) => (before[f] === after[f] ? [] : [[f, before[f], after[f]]]));
    [at, open] = [isUndo ? step.parent : step, undefined];
    return step.writes.length > 0;
  }
  const ancestry = (step) => (step === line[0] || !step ? [step] : [...ancestry(step.parent), step]);
  const next = () => line[line.indexOf(at) + 1];
  function trim() {
    line = line.slice(Math.max(0, line.indexOf(at) - limit));
    all = all.filter((step) => ancestry(step)[0] === line[0]);
  }
  const isLive = ({ writes }) => writes.length > 0;
  const can = () => [line.slice(1, line.indexOf(at) + 1).some(isLive), line.slice(line.indexOf(at) + 1).some(isLive)];
  return {
    present,
    can,
    ids: () => all.map(({ id }) => id),
    at: () => at.id,
    theirs: (fields) => Object.assign(present, fields),
    mine(fields, group) {
      const writes = Object.entries(fields).map(([field, value]) => [field, present[field], value]);
      Object.assign(present, fields);
      if (group !== undefined && open === group) return at.writes.push(...writes);
      if (!branches) all = ancestry(at);
      at = { id: nextId++, parent: at, writes };
      [line, open] = [ancestry(at), group];
      all.push(at);
      trim();
    },
    undo(count) {
      if (can()[0]) while (count > 0 && at !== line[0]) count -= cross(at, true);
    },
    redo(count) {
      if (can()[1]) while (next() && (count > 0 || !isLive(next()))) count -= cross(next(), false);
      trim();
    },
    goTo(id) {
      const target = all.find((step) => step.id === id);
      const leaf = (step) =>
        all
          .filter(({ parent }) => parent === step)
          .slice(-1)
          .map(leaf)[0] ?? step;
      if (!line.includes(target)) line = ancestry(leaf(target));
      while (!ancestry(target).includes(at)) cross(at, true);
      while (at !== target) cross(next(), false);
      trim();
    },
  };
}

test('matches the model, frozen and restored, and old histories stay as they were', () => {
  const options = fc.record({ limit: fc.nat(6), branches: fc.constant(true) }, { requiredKeys: [] });
  const action = fc.record({
    name: fc.constantFrom('mine', 'mine', 'mine', 'theirs', 'theirs', 'undo', 'undo', 'redo', 'goTo'),
    fields: fc.subarray(['a', 'b', 'c'], { minLength: 1, maxLength: 2 }),
    group: fc.constantFrom(undefined, 'g'),
    amount: fc.nat(9),
  });
  const keeps = fc.constantFrom(deepFreeze, deepFreeze, throughJson, (history) => deserialize(serialize(history)));
  fc.assert(
    fc.property(options, fc.array(action, { maxLength: 40, size: 'max' }), keeps, (settings, actions, keep) => {
      const model = createModel(settings);
      let history = theirs(H.createHistory({ a: 1, b: 0, c: 0 }, settings), { a: 0 });
      const old = [];
      for (const [index, { name, fields, group, amount }] of actions.entries()) {
        const values = Object.fromEntries(fields.map((field) => [field, index + 2]));
        const count = name === 'goTo' ? model.ids()[amount % model.ids().length] : 1 + (amount >> 3);
        model[name](name in selective ? count : values, group);
        history = keep(
          name in selective ? selective[name](history, count) : { mine, theirs }[name](history, values, { group }),
        );
        old.push([history, { ...model.present }, model.ids(), model.at(), model.can()]);
      }
      H.verify(history);
      for (const [version, ...expected] of old) {
        const all = H.revisions(version);
        const [ids, at] = [all.map(({ id }) => id), all.find(({ current }) => current).id];
        same([version.present, ids, at, [H.canUndo(version), H.canRedo(version)]], expected);
      }
    }),
    { numRuns: 2 * fc.readConfigureGlobal().numRuns },
  );
});

const start = H.createHistory({ a: 0, b: 0 });

test('a value that someone else has changed since stays, whatever the merge would resolve to', () => {
  const history = theirs(mine(start, { a: 1, b: 1 }), { a: 9 });
  const serverWins = H.createSelectiveUndo(createMerge(undefined, { resolve: (conflict) => conflict.theirs }));
  for (const moves of [selective, serverWins]) {
    const undone = moves.undo(history);
    expect(undone.present).toEqual({ a: 9, b: 0 });
    expect(moves.redo(undone).present).toBe(history.present);
  }
});

test('undo gives back the value that my step replaced, even if that was theirs', () => {
  const history = mine(theirs(mine(start, { a: 1 }), { a: 5 }), { a: 2 });
  expect([undo(history).present.a, undo(history, 2).present.a]).toEqual([5, 5]);
});

test('a step with nothing left to take back is skipped, and the app can tell', () => {
  const history = theirs(mine(mine(start, { a: 1 }), { b: 1 }, { label: 'Set b' }), { b: 9 });
  const undone = undo(history);
  expect([undone.present, H.skippedSteps(undone).map(({ label }) => label)]).toEqual([{ a: 0, b: 9 }, ['Set b']]);
  for (const later of [redo(undone), mine(undone, { a: 3 }), H.clear(undone)])
    expect(H.skippedSteps(later)).toEqual([]);
  expect(H.canRedo(redo(undone))).toBe(false);

  const overwritten = theirs(history, { a: 9 });
  expect([H.canUndo(overwritten), selective.canUndo(overwritten), selective.canUndo(history)]).toEqual([
    true,
    false,
    true,
  ]);
  const spent = undo(overwritten);
  expect(spent.present).toBe(overwritten.present);
  expect([H.skippedSteps(spent).length, H.canUndo(spent), H.canRedo(spent), selective.canRedo(spent)]).toEqual([
    2,
    false,
    false,
    false,
  ]);
  expect(redo(spent)).toBe(spent);
});

test('amend adds to the present step, and leaves their change out of it', () => {
  const edited = theirs(mine(start, { a: 1 }), { b: 9 });
  expect(undo(H.amend(edited, { ...edited.present, c: 1 })).present).toEqual({ a: 0, b: 9 });
});

test('in a text, their typing stays, even in the middle of mine', () => {
  const type = (history, offset, typed) => text.splice(history.present, offset, 0, typed);
  let history = H.createHistory(text.from('one\n'));
  history = H.commit(history, type(history, 4, 'two three\n'));
  history = H.applyRemote(history, type(history, 8, '2½ '));
  history = H.applyRemote(history, type(history, 0, '# '));
  const undone = undo(throughJson(history));
  expect([undone, redo(undone)].map(({ present }) => text.read(present))).toEqual([
    '# one\n2½ ',
    '# one\ntwo 2½ three\n',
  ]);
});

test('a remote change copies nothing of the steps, and an undo merges once', () => {
  let merges = 0;
  const counted = H.createSelectiveUndo((...sides) => ++merges && merge(...sides));
  const long = range(2000).reduce((history, n) => mine(history, { a: n + 1 }), start);
  const received = range(50).reduce((history, b) => theirs(history, { b }), long);
  expect(newObjects(long, received)).toBe(2);
  expect([counted.undo(received).present, merges]).toEqual([{ a: 1999, b: 49 }, 1]);
});

test('the plain moves refuse to lose their changes, and the selective ones take a plain history', () => {
  const plain = mine(start, { a: 1 });
  expect([undo(plain), goTo(plain, 0), redo(H.undo(plain))]).toEqual([
    H.undo(plain),
    H.undo(plain),
    H.redo(H.undo(plain)),
  ]);
  expect(H.applyRemote(plain, plain.present)).toBe(plain);
  for (const move of [H.undo, H.redo, H.goTo])
    expect(failure(() => move(theirs(plain, { b: 1 }), 0)).message).toMatch(/createSelectiveUndo/);
  expect(failure(() => goTo(theirs(plain, { b: 1 }), 7)).code).toBe('UNKNOWN_REVISION');
  expect(failure(() => H.createSelectiveUndo()).message).toMatch(/merge must be a function/);
});

test('format 2 opens, and mapStates reaches the states that its steps keep', () => {
  const saved = JSON.parse(readFileSync('tests/fixtures/history-2.json', 'utf8'));
  H.verify(saved);
  expect(H.skippedSteps(saved).map(({ label }) => label)).toEqual(['overwritten']);
  const presents = (history) => [undo(history), history, redo(history)].map(({ present }) => present);
  const expected = [
    { a: 0, b: 7, c: 9 },
    { a: 2, b: 7, c: 9 },
    { a: 2, b: 8, c: 9 },
  ];
  expect(presents(saved)).toEqual(expected);
  expect(presents(H.mapStates(saved, (doc) => ({ doc })))).toEqual(expected.map((doc) => ({ doc })));
  expect(failure(() => H.verify({ ...saved, skipped: 1 })).code).toBe('BROKEN_INVARIANT');
});

test('format 1 becomes format 2 with its first remote change', () => {
  const saved = H.mapStates(JSON.parse(readFileSync('tests/fixtures/history-1.json', 'utf8')), (typed) => ({ typed }));
  const history = theirs(saved, { seen: true });
  expect([saved.history, history.history, goTo(history, 2).present]).toEqual([1, 2, { typed: 'abc', seen: true }]);
});

test('two tabs merge into one step on theirs, without what mine only received', () => {
  for (const keep of [deepFreeze, throughJson]) {
    const base = keep(mine(start, { a: 1 }, { group: 'typing' }));
    const other = keep(mine(base, { b: 1 }));
    const after = (own) => merge(base, keep(own), other);
    const undone = (own) => undo(after(own)).present;

    const edited = mine(theirs(base, { server: 1 }), { c: 1 }, { label: 'Set c' });
    expect(after(edited).present).toEqual({ a: 1, b: 1, c: 1, server: 1 });
    expect(H.revisions(after(edited)).map(({ label }) => label)).toEqual([undefined, undefined, undefined, 'Set c']);
    expect(undone(edited)).toEqual({ a: 1, b: 1, server: 1 });
    expect(undone(theirs(base, { server: 1 }))).toEqual({ a: 1, b: 0, server: 1 });
    expect(undone(mine(theirs(base, { server: 1 }), { a: 2 }, { group: 'typing' }))).toEqual({ a: 1, b: 1, server: 1 });
    expect(undone(mine(undo(theirs(base, { server: 1 })), { c: 1 }))).toEqual({ a: 1, b: 1, server: 1 });
    expect(H.undo(after(mine(base, { c: 1 }))).present).toEqual(other.present);
  }
});

test('an overwritten step is skipped in nested and restored state, and under a merge that copies', () => {
  const nested = H.createHistory({ style: { size: 1 }, tags: ['a'], note: text.from('one') });
  const edited = mine(nested, { style: { size: 2 }, tags: ['a', 'b'], note: text.from('one two') });
  const history = theirs(edited, { style: { size: 3 }, tags: ['a'], note: text.from('one') });
  const copying = H.createSelectiveUndo((...sides) => ({ ...merge(...sides) }));
  for (const undone of [undo(history), undo(throughJson(history)), copying.undo(history)])
    expect(H.skippedSteps(undone)).toHaveLength(1);
  const reverted = throughJson(theirs(edited, nested.present));
  expect(H.skippedSteps(undo(reverted))).toHaveLength(1);
});
