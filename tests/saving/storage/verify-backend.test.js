import { verifyBackend } from 'evertreap/storage';
import { expect, test, vi } from 'vitest';

/** A sound backend on a Map. `flaw` gives members to use in place of its own. */
function place(flaw = () => {}) {
  const records = new Map();
  const apply = (writes) => {
    for (const [key, text] of writes) text === undefined ? records.delete(key) : records.set(key, text);
    return true;
  };
  const sound = {
    atomic: true,
    read: async (keys) => keys.map((key) => records.get(key)),
    write: async (expected, writes) => records.get('head') === expected && apply(writes),
  };
  return { records, open: async () => ({ ...sound, ...flaw({ ...sound, apply, records }) }) };
}

/** Lets others in between the check and the writes, whenever `isUnlocked` says so of the expected head. */
const racy =
  (isUnlocked) =>
  ({ records, apply }) => ({
    async write(expected, writes) {
      if (records.get('head') !== expected) return false;
      if (isUnlocked(expected)) await null;
      return apply(writes);
    },
  });

const rewriting =
  (change) =>
  ({ write }) => ({ write: (expected, writes) => write(expected, change(writes)) });

test('a sound backend passes, is closed, and is left empty', async () => {
  const closes = [];
  const { records, open } = place(() => ({ close: closes[closes.push(vi.fn()) - 1], lock: (task) => task() }));
  await verifyBackend(open);
  expect(records.size).toBe(0);
  expect(new Set(closes.map(({ mock }) => mock.calls.length))).toEqual(new Set([1]));
});

test.each([
  [/first saves that race.*4 of 4/, racy((head) => head === undefined)],
  [/later saves that race/, racy((head) => head !== undefined)],
  [/exactly as expected.*"ONE"/, ({ write }) => ({ write: (head, writes) => write(head?.toLowerCase(), writes) })],
  [/in order/, rewriting((writes) => [...writes].reverse())],
  [/comes back exactly/, rewriting((writes) => writes.map(([key, text]) => [key, text?.trimEnd()]))],
  [/comes back exactly/, rewriting((writes) => writes.map(([key, text]) => [key, text?.slice(0, 65_535)]))],
  [/many records/, rewriting((writes) => writes.slice(0, 999))],
  [/lock gives/, () => ({ lock: (task) => task().then(() => {}) })],
  [/close leaves/, ({ records }) => ({ close: () => records.clear() })],
])('a flaw is named: %s', async (message, flaw) => {
  const failure = { code: 'BROKEN_INVARIANT', message: expect.stringMatching(message) };
  await expect(verifyBackend(place(flaw).open)).rejects.toMatchObject(failure);
});

test('a watch that hears nothing is named', async () => {
  vi.useFakeTimers();
  const outcome = verifyBackend(place(() => ({ watch: () => () => {} })).open).catch((error) => error);
  await vi.runAllTimersAsync().finally(vi.useRealTimers);
  expect((await outcome).message).toMatch(/watch hears.*never called/);
});

test('a place that holds a state is left alone, and what is no backend is refused', async () => {
  const { records, open } = place();
  records.set('head', 'precious');
  await expect(verifyBackend(open)).rejects.toThrow(/empty/);
  expect([...records]).toEqual([['head', 'precious']]);
  await expect(verifyBackend(() => records)).rejects.toThrow(/atomic, read, write/);
  await expect(verifyBackend(await open())).rejects.toThrow(/open must be a function/);
});
