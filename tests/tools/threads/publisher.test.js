import { createHandle } from 'evertreap';
import { createPublisher, openReader, openStatic, toStatic } from 'evertreap/threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { failure, range } from '../../support/helpers.js';

const h = createHandle();

test('a stale pin keeps nothing of a failed publish, so a retry fails again', () => {
  const publisher = createPublisher(h, { maxBytes: 4096 });
  const reader = openReader(h, publisher.connect().link);
  onTestFinished(publisher.close);
  const [small, huge] = [h.insert(null, 1, 'one'), h.from(range(2000, (i) => [i, i]))];
  const codes = [];
  const { store } = Atomics;
  // Between the reader's load of an address and its pin, that record is freed and its address taken by the next.
  const spy = vi.spyOn(Atomics, 'store').mockImplementation((array, index, value) => {
    if (index < 2) return store(array, index, value);
    spy.mockRestore();
    publisher.publish(small);
    store(array, index, value);
    for (const _ of range(3)) codes.push(failure(() => publisher.publish(huge)).code);
    return value;
  });
  const snapshot = reader.latest();
  expect(codes).toEqual(Array(3).fill('OUT_OF_SPACE'));
  expect([...snapshot.entries()]).toEqual([...h.entries(small)]);
});

test.each(['publish', 'close'])('%s from a getter of a value being published is refused', (name) => {
  const publisher = createPublisher(h);
  const reader = openReader(h, publisher.connect().link);
  onTestFinished(publisher.close);
  const value = {
    get field() {
      return publisher[name](null);
    },
  };
  expect(failure(() => publisher.publish(h.insert(null, 1, value))).message).toMatch(/during a publish/);
  expect([reader.latest().version, publisher.publish(h.insert(null, 1, 'fine')), reader.latest().get(1)]).toEqual([
    0,
    1,
    'fine',
  ]);
});

test('close ends the readers and frees every version', () => {
  const publisher = createPublisher(h);
  publisher.publish(h.insert(null, 1, 'one'));
  const reader = openReader(h, publisher.connect().link);
  const snapshot = reader.latest();
  publisher.close();
  publisher.close();
  for (const action of [() => snapshot.get(1), reader.latest, publisher.connect, () => publisher.publish(null)]) {
    expect(failure(action).code).toBe('DISCONNECTED');
  }
  expect(publisher.usedBytes()).toBe(0);
});

test('a closed publisher is collected, though its link was open', async () => {
  const memory = (() => {
    const publisher = createPublisher(h);
    const { link } = publisher.connect();
    publisher.close();
    return new WeakRef(link.memory);
  })();
  // Reading a WeakRef keeps its target until the next turn, so each look collects first.
  await expect.poll(() => globalThis.gc() ?? memory.deref() === undefined, { timeout: 10_000 }).toBe(true);
});

test('long strings with a common prefix are shared by content, and key no Map', () => {
  const texts = range(50, (i) => 'x'.repeat(17_000) + String(i % 25).padStart(2));
  const root = h.from(texts.entries());
  const set = vi.spyOn(Map.prototype, 'set');
  const buffer = toStatic(h, root);
  const longKeys = set.mock.calls.filter(([key]) => typeof key === 'string' && key.length > 16_383);
  set.mockRestore();
  expect([longKeys.length, buffer.byteLength < 26 * 17_000]).toEqual([0, true]);
  expect([...openStatic(h, buffer).entries()].map(({ value }) => value)).toEqual(texts);
});
