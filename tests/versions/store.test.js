import { createHandle } from 'evertreap';
import { createStore } from 'evertreap/store';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failure, range } from '../support/helpers.js';

test('matches a variable and a log', () => {
  const write = fc.record({ expected: fc.nat(3), next: fc.nat(3), swaps: fc.boolean() });
  fc.assert(
    fc.property(fc.array(write), (writes) => {
      const { get, compareAndSet, update, subscribe } = createStore(0);
      const heard = [];
      const log = [];
      let state = 0;
      subscribe((next, previous) => heard.push([previous, next]));
      for (const { expected, next, swaps } of writes) {
        const wins = !swaps || expected === state;
        if (swaps) expect(compareAndSet(expected, next)).toBe(wins);
        else expect(update(() => next)).toBe(next);
        if (wins && next !== state) log.push([state, next]);
        if (wins) state = next;
        expect(get()).toBe(state);
      }
      expect(heard).toEqual(log);
    }),
  );
});

test('racing async writers lose no update, and a snapshot stays as it was', async () => {
  const h = createHandle();
  await fc.assert(
    fc.asyncProperty(fc.scheduler(), async (scheduler) => {
      const store = createStore(h.from([['count', 0]]));
      const snapshot = store.get();
      const writer = (id) =>
        store.update(async (root) => {
          await scheduler.schedule(Promise.resolve());
          return h.update(h.insert(root, id, id), 'count', (count) => count + 1);
        });
      await scheduler.waitFor(Promise.all(range(8, writer)));
      expect([...h.values(store.get())]).toEqual([...range(8), 8]);
      expect([...h.values(snapshot)]).toEqual([0]);
    }),
  );
});

test('a failed update leaves the state alone', async () => {
  const store = createStore(1);
  await expect(store.update(() => Promise.reject(new Error('offline')))).rejects.toThrow('offline');
  expect(store.get()).toBe(1);
});

test('a synchronous update that writes to its own store is refused, and the inner write stays', () => {
  const store = createStore(1);
  expect(failure(() => store.update(() => store.update(() => 2) + 1)).code).toBe('INVALID_ARGUMENT');
  expect(store.get()).toBe(2);
});

test('a listener that throws, unsubscribes or writes does not disturb the others', () => {
  const errors = [];
  const store = createStore(0, { onError: (error) => errors.push(error.message) });
  const [first, once, last] = [[], [], []];
  store.subscribe((state) => first.push(state));
  store.subscribe((state) => {
    throw new Error(`failed on ${state}`);
  });
  const stop = store.subscribe((state) => {
    once.push(state);
    stop();
  });
  store.subscribe((state) => state < 3 && store.update((n) => n + 1));
  store.subscribe((state) => last.push(state));
  store.update(() => 1);
  expect([first, once, last]).toEqual([[1, 2, 3], [1], [1, 2, 3]]);
  expect(errors).toEqual(['failed on 1', 'failed on 2', 'failed on 3']);
});

test('one listener subscribed twice is two subscriptions', () => {
  const store = createStore(0);
  const heard = [];
  const listener = (state) => heard.push(state);
  const stop = store.subscribe(listener);
  store.subscribe(listener);
  stop();
  stop();
  store.update(() => 1);
  expect(heard).toEqual([1]);
});

test('a forgotten return is refused, and the state stays', async () => {
  const store = createStore(1);
  expect(failure(() => store.update(() => {})).message).toMatch(/next state/);
  await expect(store.update(async () => {})).rejects.toThrow(/next state/);
  expect(store.get()).toBe(1);
});

test('an async update that writes to its own store ends in an error', async () => {
  const store = createStore(0);
  await expect(store.update(async () => store.update((n) => n + 1))).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
});

test('what an async listener rejects with goes to onError', async () => {
  const error = await new Promise((onError) => {
    const store = createStore(0, { onError });
    store.subscribe(() => Promise.reject(new Error('late')));
    store.update(() => 1);
  });
  expect(error.message).toBe('late');
});
