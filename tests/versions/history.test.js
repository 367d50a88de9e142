import { deepStrictEqual as same } from 'node:assert';
import { setImmediate } from 'node:timers/promises';
import * as H from 'evertreap/history';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deepFreeze, failure, newObjects, range, throughJson } from '../support/helpers.js';

/** The naive model: every revision in an array, and the ids that undo and redo move along in another. */
function createModel({ limit = Infinity, groupWithin, branches }) {
  let all = [{ id: 0, state: 0, stamp: -Infinity }];
  let line = [0];
  let at = 0;
  let nextId = 1;
  let open;
  const find = (id) => all.find((revision) => revision.id === id);
  const ancestry = (id) => (find(id) ? [...ancestry(find(id).parent), id] : []);
  function trim() {
    line = line.slice(Math.max(0, line.indexOf(at) - limit));
    all = all.filter(({ id }) => ancestry(id).includes(line[0]));
  }
  function move(id) {
    if (id !== at) open = undefined;
    at = id;
    trim();
  }
  return {
    commit(state, { time, label, group }) {
      const present = find(at);
      if (state === present.state) return;
      const soon = time >= present.time && time - present.time <= groupWithin;
      if (open && open.group === group && (group !== undefined || soon)) {
        Object.assign(present, { state, label: present.label ?? label }, time !== undefined && { time, stamp: time });
        return;
      }
      const stamp = time ?? all.at(-1).stamp;
      if (!branches) all = all.filter(({ id }) => id <= at);
      all.push({ id: nextId, parent: at, state, time, label, stamp });
      line = ancestry(nextId);
      move(nextId++);
      open = { group };
    },
    amend: (state) => Object.assign(find(at), { state }),
    undo: (count) => move(line[Math.max(0, line.indexOf(at) - count)]),
    redo: (count) => move(line[line.indexOf(at) + count] ?? line.at(-1)),
    goTo(id) {
      const newestLeaf = (from) => {
        const child = all.findLast(({ parent }) => parent === from);
        return child ? newestLeaf(child.id) : from;
      };
      if (!line.includes(id)) line = ancestry(newestLeaf(id));
      move(id);
    },
    setLimit(next) {
      limit = next;
      trim();
    },
    clear() {
      [all, line, open] = [[find(at)], [at], undefined];
    },
    view: (when) => ({
      present: find(at).state,
      can: [line[0] !== at, line.at(-1) !== at],
      asOf: all.findLast(({ stamp }) => stamp <= when)?.state,
      revisions: all.map(({ id, parent, state, time, label }) => {
        return { id, parent: find(parent)?.id, state, time, label, current: id === at };
      }),
    }),
  };
}

const view = (history, when) => ({
  present: history.present,
  can: [H.canUndo(history), H.canRedo(history)],
  asOf: H.asOf(history, when),
  revisions: H.revisions(history),
});

test('matches the model, frozen and after JSON, and old histories stay as they were', () => {
  const some = (fields) => fc.record(fields, { requiredKeys: [] });
  const options = some({ limit: fc.nat(6), groupWithin: fc.nat(3), branches: fc.constant(true) });
  const details = some({ time: fc.nat(12), label: fc.constantFrom('', 'a'), group: fc.constantFrom(0, 'g') });
  const action = fc.oneof(
    { weight: 14, arbitrary: fc.tuple(fc.constant('commit'), fc.nat(9), details) },
    { weight: 10, arbitrary: fc.tuple(fc.constantFrom('undo', 'redo', 'undo', 'goTo', 'amend'), fc.nat(3)) },
    fc.tuple(fc.constantFrom('setLimit', 'clear'), fc.constantFrom(0, 3, Infinity)),
  );
  const script = fc.array(fc.tuple(action, fc.nat(12)), { maxLength: 60, size: 'max' });
  fc.assert(
    fc.property(options, script, fc.constantFrom(deepFreeze, throughJson), (settings, actions, keep) => {
      const model = createModel(settings);
      let history = H.createHistory(0, settings);
      const old = [];
      for (const [[name, input, ...rest], when] of actions) {
        const ids = H.revisions(history).map(({ id }) => id);
        const first = name === 'goTo' ? ids[(input + when) % ids.length] : input;
        model[name](first, ...rest);
        history = keep({ ...H }[name](history, first, ...rest));
        old.push([history, when, model.view(when)]);
      }
      for (const [version, when, expected] of old) same(view(version, when), expected);
    }),
    { numRuns: 4 * fc.readConfigureGlobal().numRuns },
  );
});

const commitAll = (history, states, options = () => ({})) =>
  states.reduce((result, state) => H.commit(result, state, options(state)), history);

test('with branches, undone revisions stay reachable', () => {
  const history = H.commit(H.undo(commitAll(H.createHistory(0, { branches: true }), [1, 2, 3, 4, 5]), 2), 6);
  expect(H.revisions(history).map(({ id }) => H.goTo(history, id).present)).toEqual([0, 1, 2, 3, 4, 5, 6]);
  expect(H.redo(H.goTo(history, 4)).present).toBe(5);
});

test('a group outlasts a pause', () => {
  const details = (state) => ({ group: 'drag', time: state <= 4 ? state : 1000 + state });
  const history = commitAll(H.createHistory(0, { groupWithin: 100 }), [1, 2, 3, 4, 5, 6, 7, 8], details);
  expect([history.present, H.undo(history).present]).toEqual([8, 0]);
});

test('what changes nothing gives the same history', () => {
  const state = {};
  const start = H.createHistory(0, { limit: 5 });
  const history = H.commit(start, state);
  expect(H.commit(history, state)).toBe(history);
  expect(H.amend(history, state)).toBe(history);
  expect(H.redo(history)).toBe(history);
  expect(H.setLimit(history, 5)).toBe(history);
  expect(H.undo(start)).toBe(start);
  expect(H.clear(start)).toBe(start);
});

test.each([false, true])('5,000 revisions share their structure and can be cloned (branches: %s)', (branches) => {
  const history = commitAll(H.createHistory(-1, { branches }), range(5000));
  const undone = H.undo(history, 2500);
  for (const next of [H.commit(history, 'x'), undone, H.redo(undone), H.commit(undone, 'y')]) {
    expect(newObjects(history, next)).toBeLessThan(200);
  }
  expect(H.undo(structuredClone(history), Infinity).present).toBe(-1);
  expect(H.redo(throughJson(undone), Infinity).present).toBe(4999);
});

test.each([false, true])('states past the limit are collected (branches: %s)', async (branches) => {
  const watched = [];
  const fresh = () => watched[watched.push(new WeakRef({})) - 1].deref();
  let history = H.createHistory(fresh(), { limit: 3, branches });
  for (let i = 0; i < 100; i++) history = H.commit(history, fresh());
  await setImmediate();
  globalThis.gc();
  expect(watched.map((state) => state.deref()).filter(Boolean)).toHaveLength(4);
  expect(H.revisions(history)).toHaveLength(4);
});

const empty = H.createHistory(0);
test.each([
  ['INVALID_ARGUMENT', /limit/, () => H.createHistory(0, { limit: -1 })],
  ['INVALID_ARGUMENT', /groupWithin/, () => H.createHistory(0, { groupWithin: NaN })],
  ['INVALID_ARGUMENT', /only these fields/, () => H.createHistory(0, { limt: 1 })],
  ['INVALID_ARGUMENT', /time/, () => H.commit(empty, 1, { time: NaN })],
  ['INVALID_ARGUMENT', /steps/, () => H.undo(empty, 1.5)],
  ['UNKNOWN_REVISION', /revision 7/, () => H.goTo(empty, 7)],
  ['INVALID_ROOT', /not a history/, () => H.undo({ past: [], future: [] })],
  ['UNSUPPORTED_FORMAT', /Upgrade/, () => H.undo({ ...empty, history: 3 })],
])('refuses bad input with %s %s', (code, message, action) => {
  expect(failure(action)).toMatchObject({ code, message: expect.stringMatching(message) });
});

test('present wins over a step that disagrees with it', () => {
  const edited = { ...H.commit(H.createHistory('a'), 'b'), present: 'saved' };
  expect([H.undo(H.commit(edited, 'c')).present, H.redo(H.undo(edited)).present]).toEqual(['saved', 'saved']);
});

test('verify passes what the functions make, and names damage in any field', () => {
  for (const branches of [false, true]) {
    const start = range(6).reduce((all, n) => H.commit(all, n), H.createHistory('', { branches, limit: 4 }));
    const history = throughJson(H.commit(H.undo(start, 2), 'fork'));
    H.verify(history);
    const damages = [
      { at: 1 },
      { nextId: 3 },
      { line: start.line },
      { steps: start.steps },
      { limit: -1 },
      { branches: !branches },
    ];
    for (const damage of damages)
      expect(failure(() => H.verify({ ...history, ...damage })).code).toBe('BROKEN_INVARIANT');
    const field = fc.constantFrom(
      'history',
      'at',
      'nextId',
      'steps',
      'line',
      'open',
      'limit',
      'groupWithin',
      'branches',
    );
    const junk = fc.oneof(
      fc.string(),
      fc.array(fc.anything()),
      fc.constantFrom(undefined, NaN, { evertreap: 1, node: { size: 1 } }),
    );
    fc.assert(fc.property(field, junk, (name, value) => void failure(() => H.verify({ ...history, [name]: value }))));
  }
  fc.assert(fc.property(fc.anything(), (junk) => void failure(() => H.verify(junk))));
});

test('mapStates converts each state once, and keeps the steps, branches and times', () => {
  const first = H.commit(H.createHistory('a', { branches: true }), 'b', { time: 1, label: 'B' });
  const history = H.commit(H.commit(H.undo(first), 'c', { time: 2 }), 'a', { time: 3 });
  for (const saved of [deepFreeze(history), throughJson(history)]) {
    const seen = [];
    const mapped = H.mapStates(saved, (name) => ({ name, turn: seen.push(name) }));
    H.verify(mapped);
    expect(seen).toEqual(['a', 'b', 'c']);
    expect(H.revisions(mapped).map((step) => ({ ...step, state: step.state.name }))).toEqual(H.revisions(saved));
    expect(H.asOf(mapped, 1).name).toBe('b');
    expect(H.undo(mapped, 2).present).toBe(mapped.present);
    expect(H.mapStates(saved, (name) => name)).toBe(saved);
  }
  const doubled = H.mapStates({ past: [1], present: 2, future: [3] }, (count) => 2 * count);
  expect([H.undo(doubled), doubled, H.redo(doubled)].map(({ present }) => present)).toEqual([2, 4, 6]);
  expect(failure(() => H.mapStates(history)).message).toMatch(/convert must be a function/);
});

test('mapStates tells long strings apart, and converts equal ones once', () => {
  const long = (middle) => `${'x'.repeat(20_000)}${middle}${'y'.repeat(20_000)}`;
  const states = [long(1), long(2), `${long(1)}!`, long(1), 'x'.repeat(16_383)];
  let calls = 0;
  const mapped = H.mapStates(commitAll(H.createHistory(''), states), () => calls++);
  expect(H.revisions(mapped).map(({ state }) => state)).toEqual([0, 1, 2, 3, 1, 4]);
});

test('a long history stays valid as its times start, run backwards and stop', () => {
  const timeOf = (n) => (n < 100 || n >= 250 ? undefined : n % 7 === 0 ? n - 50 : n);
  const history = commitAll(H.createHistory(-1), range(300), (n) => ({ time: timeOf(n) }));
  H.verify(history);
  H.verify(H.commit({ past: range(300), present: 300, future: [301] }, 'x'));
  expect([0, 60, 130, 249].map((time) => H.asOf(history, time))).toEqual([99, 105, 175, 299]);
});

test('setLimit with branches rebuilds only what it drops', () => {
  const history = commitAll(H.createHistory(-1, { branches: true }), range(5000));
  expect(newObjects(history, H.setLimit(history, 4995))).toBeLessThan(200);
});
