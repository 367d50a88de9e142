/**
 * Three tabs of two releases of an app share one storage. They count, crash, lose replies, load a slice late and log
 * out, in an order drawn from a seed. Each edit adds one to a counter of its own and the merge adds up both sides'
 * changes, so a lost edit ends at 0 and a doubled one at 2.
 */
import { combineSlices } from '@reduxjs/toolkit';
import { autosave, openStorage, restorable } from 'evertreap/storage';
import { expect } from 'vitest';
import { randomInts, range } from '../../../support/helpers.js';
import { createDisk } from '../memory.js';
import { reduxStore, sliceOf, textOn } from './apps.js';

function addUp(base = {}, mine = {}, theirs = {}) {
  const names = Object.keys({ ...mine, ...theirs });
  return Object.fromEntries(
    names.map((name) => {
      const sides = [base[name], mine[name], theirs[name]];
      const [original = 0, own = 0, other = 0] = sides;
      return [name, sides.some((side) => typeof side === 'object') ? addUp(...sides) : own + other - original];
    }),
  );
}

const countsOf = (state = {}) =>
  Object.entries(state).flatMap(([name, value]) => (typeof value === 'object' ? countsOf(value) : [[name, value]]));

/** With `changesShape`, the second release renames a slice and raises the version. Otherwise it only adds one. */
function releasesOf(changesShape) {
  const migrate = ({ notes, ...rest }) => ({ ...rest, pages: notes ?? {} });
  return [
    { slices: ['notes'], options: {} },
    changesShape ? { slices: ['pages', 'extra'], options: { version: 1, migrate } } : { slices: ['notes', 'extra'] },
  ];
}

/** Gives how often each kind of event happened. */
export async function simulate(seed, steps) {
  const random = randomInts(seed);
  const disk = createDisk(seed % 2 ? 'atomic' : 'key-value');
  const releases = releasesOf(seed % 4 < 2);
  const merge = seed % 8 < 6 ? addUp : undefined;
  const events = { acknowledged: 0, lostReplies: 0, crashes: 0, logouts: 0, injections: 0, outdated: 0 };
  const acknowledged = new Set();
  const loggedOut = new Set();
  const running = [];
  let edits = 0;
  let hasFaults = true;

  async function pause() {
    for (let ticks = random(30); ticks > 0; ticks--) await undefined;
  }

  function tolerate(error) {
    if (error.code === 'UNSUPPORTED_FORMAT') events.outdated++;
    else if (!/^(crashed|failed|reply lost)$/.test(error.message)) throw error;
  }

  function backendOf(tab) {
    const inner = disk.backend();
    async function call(run, isWrite) {
      await pause();
      if (tab.isDead) throw new Error('crashed');
      const fault = hasFaults ? random(16) : -1;
      if (fault === 0) throw new Error('failed');
      const result = await run();
      await pause();
      if (fault > 2 || fault < 0 || !isWrite) return result;
      events.lostReplies++;
      throw new Error('reply lost');
    }
    return {
      atomic: inner.atomic,
      read: (keys) => call(() => inner.read(keys), false),
      write: (expected, writes) => call(() => inner.write(expected, writes), true),
    };
  }

  async function open(release) {
    const { slices, options } = releases[release];
    const root = combineSlices(Object.fromEntries(slices.map((name) => [name, sliceOf(name, {})])));
    const tab = { root, slices: [...slices], store: reduxStore(restorable(root)), pending: [], isDead: false };
    try {
      const storage = await openStorage(backendOf(tab), { merge });
      const saving = await autosave(storage, tab.store, { ...options, delay: 1e9, onError: () => {} });
      return Object.assign(tab, { storage, saving });
    } catch (error) {
      tolerate(error);
      return open(error.code ? 1 : release);
    }
  }

  function crash(tab) {
    tab.isDead = true;
    running.push(tab.saving.stop().catch(tolerate));
  }

  const namesIn = (tab) => countsOf(tab.store.getState()).map(([name]) => name);

  async function flush(tab) {
    const pending = [...tab.pending];
    await tab.saving.flush();
    // An edit is dropped by a logout that its tab had not heard of.
    for (const name of pending) if (namesIn(tab).includes(name)) acknowledged.add(name);
  }

  const tabs = [await open(0), await open(0), await open(0)];
  for (let step = 0; step < steps; step++) {
    const index = random(3);
    const tab = tabs[index];
    const action = random(40);
    if (action < 18) {
      const name = `edit-${edits++}-`;
      tab.store.dispatch({
        type: tab.slices[random(tab.slices.length)],
        change: (counts) => ({ ...counts, [name]: 1 }),
      });
      tab.pending.push(name);
    } else if (action < 32) running.push(flush(tab).catch(tolerate));
    else if (action < 33) running.push(tab.storage.compact().catch(tolerate));
    else if (action < 36) {
      events.injections++;
      tab.root.inject({ reducerPath: 'lazy', reducer: sliceOf('lazy', {}) }, { overrideExisting: true });
      tab.slices.push('lazy');
    } else if (action < 39) {
      events.crashes++;
      crash(tab);
      tabs[index] = await open(step > steps / 3 ? random(2) : 0);
    } else {
      events.logouts++;
      for (let isDone = false; !isDone; ) isDone = await tab.saving.reset().then(() => true, tolerate);
      await Promise.all(running);
      for (const name of range(edits, (i) => `edit-${i}-`)) loggedOut.add(name);
    }
    await pause();
    // Every few steps, all that was acknowledged so far must be stored.
    if (step % 10 === 9) await check();
  }

  async function check() {
    await Promise.all(running.splice(0));
    const stored = new Map(countsOf(await disk.load()));
    const expected = [...acknowledged].filter((name) => !loggedOut.has(name));
    expect(
      expected.filter((name) => !stored.has(name)),
      `lost, with seed ${seed}`,
    ).toEqual([]);
    expect(
      [...stored].filter(([name, count]) => count !== 1 || loggedOut.has(name)),
      `seed ${seed}`,
    ).toEqual([]);
  }

  hasFaults = false;
  for (const tab of tabs) await flush(tab).catch(tolerate);
  await check();
  const everywhere = textOn(disk) + tabs.map(namesIn).join();
  expect(
    [...loggedOut].filter((name) => everywhere.includes(name)),
    `kept, with seed ${seed}`,
  ).toEqual([]);
  for (const tab of tabs) crash(tab);
  await Promise.all(running);
  return { ...events, acknowledged: acknowledged.size };
}

/** Runs the seeds from 0, and checks that every kind of event came up. */
export async function simulateSeeds(seeds, steps) {
  let totals = {};
  for (let seed = 0; seed < seeds; seed++) totals = addUp({}, totals, await simulate(seed, steps));
  for (const [name, count] of Object.entries(totals)) expect(count, name).toBeGreaterThan(seeds / 2);
}
