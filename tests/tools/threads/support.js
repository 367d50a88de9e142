import { deepStrictEqual as same } from 'node:assert';
import { createHandle } from 'evertreap';
import { createPublisher, openReader, toStatic } from 'evertreap/threads';
import { randomInts, range } from '../../support/helpers.js';

const h = createHandle();
export const numbers = (size) => h.from(range(size, (i) => [i, i, i % 7]));

export function connected(handle, options) {
  const publisher = createPublisher(handle, options);
  const { link, disconnect } = publisher.connect();
  return { ...publisher, ...openReader(handle, link), link, disconnect };
}

/** The Handle is the model here; its own tests hold it to a naive one. */
export function checkReads(snapshot, handle, root, [key, , weight]) {
  const options = { gte: key, reverse: true, maxWeight: weight };
  same([snapshot.size, [...snapshot.entries()]], [handle.size(root), [...handle.entries(root)]]);
  same([...snapshot.entries(options)], [...handle.entries(root, options)]);
  same([...snapshot.byWeight({ lt: key })], [...handle.byWeight(root, { lt: key })]);
  const calls = [['peek'], ['peek', { gt: key }], ['at', 2], ['at', -1], ['get', key], ['has', key], ['getEntry', key]];
  for (const [name, input] of calls) same(snapshot[name](input), handle[name](root, input));
  for (const entry of handle.entries(root)) same(snapshot.getEntry(entry.key), entry);
}

/** Publishes `count` versions into room for four, beside a reader that never moves on. */
export function publishOften(count) {
  const random = randomInts(1);
  let root = numbers(1000);
  const { publish, latest } = connected(h, { maxBytes: 4 * toStatic(h, root).byteLength });
  publish(root);
  const stalled = latest();
  for (let i = 0; i < count; i++) {
    root = h.insert(h.pop(root)[1], random(2 ** 30) + i / 2 ** 20, i, i + random(1000));
    publish(root);
  }
  checkReads(stalled, h, numbers(1000), [5]);
  checkReads(latest(), h, root, [5]);
}
