import { deepStrictEqual as same } from 'node:assert';
import { compareNatural, createHandle, reverse } from 'evertreap';
import { createPublisher, openReader, openStatic, toStatic } from 'evertreap/threads';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { anyString, dataValue, naturalValue } from '../../support/arbitraries.js';
import { failure, range } from '../../support/helpers.js';
import { checkReads, connected, numbers, publishOften } from './support.js';

const h = createHandle();
test('snapshots and static buffers read as their roots do, while the writer moves on and back', () => {
  const entry = fc.tuple(fc.oneof(naturalValue, anyString, fc.nat(9)), dataValue, fc.oneof(naturalValue, fc.nat(2)));
  const step = fc.record({ entry, back: fc.constantFrom(0, 0, 0, 0, 3), pops: fc.nat(5), keeps: fc.boolean() });
  const order = fc.constantFrom(undefined, undefined, reverse(compareNatural));
  fc.assert(
    fc.property(
      fc.constantFrom(1, 3, 32),
      order,
      fc.array(step, { maxLength: 40, size: 'max' }),
      (runLength, compareKeys, steps) => {
        const handle = createHandle({ runLength, compareKeys });
        const { publish, latest, usedBytes, close } = connected(handle, { maxBytes: 2 ** 20 });
        const empty = usedBytes();
        const roots = [null];
        const held = [];
        for (const { entry, back, pops, keeps } of steps) {
          const from = roots.at(-1 - back) ?? null;
          roots.push(pops === 0 ? handle.pop(from)[1] : handle.upsert(from, ...entry));
          same(publish(roots.at(-1)), roots.length - 1);
          if (keeps) held.push([latest(), entry]);
        }
        for (const [snapshot, entry] of held) {
          checkReads(snapshot, handle, roots[snapshot.version], entry);
          snapshot.release();
          publish(roots[snapshot.version >> 1]);
        }
        checkReads(openStatic(handle, toStatic(handle, roots.at(-1))), handle, roots.at(-1), steps[0]?.entry ?? [0]);
        publish(null);
        same(usedBytes(), empty);
        close();
      },
    ),
  );
});

test('before the first publish, the snapshot is empty with version 0', () => {
  const snapshot = connected(h).latest();
  expect([snapshot.version, snapshot.size, snapshot.peek(), [...snapshot.entries()]]).toEqual([0, 0, undefined, []]);
});

test('long strings keep their exact content', () => {
  const text = 'é😀\ud800\0'.repeat(100_000);
  expect(openStatic(h, toStatic(h, h.insert(null, text, [text]))).get(text)[0] === text).toBe(true);
});

test('a publish writes only what is new', () => {
  const { publish, latest, usedBytes } = connected(h);
  const root = numbers(100_000);
  publish(root);
  latest();
  const before = usedBytes();
  publish(h.upsert(root, 500, -1));
  expect(usedBytes() - before).toBeLessThan(1500);
});

test('a value is decoded only when it is read', () => {
  const snapshot = openStatic(h, toStatic(h, h.from(range(20, (i) => [i, { i }, i]))));
  const parse = vi.spyOn(JSON, 'parse');
  onTestFinished(() => parse.mockRestore());
  expect([snapshot.has(3), snapshot.peek().value, parse.mock.calls.length]).toEqual([true, { i: 0 }, 1]);
});

test('a released snapshot throws from every method and open iterator, and leaves its twin whole', () => {
  const { publish, latest } = connected(h);
  publish(numbers(100));
  const [snapshot, twin] = [latest(), latest()];
  const open = snapshot.entries();
  open.next();
  snapshot.release();
  snapshot.release();
  for (let i = 0; i < 5; i++) publish(numbers(50 + i));
  const reads = ['get', 'getEntry', 'has', 'at', 'peek', 'entries', 'byWeight'].map((name) => snapshot[name]);
  for (const read of [...reads, () => open.next()]) expect(failure(read).code).toBe('SNAPSHOT_RELEASED');
  checkReads(twin, h, numbers(100), [5]);
});

describe('memory', () => {
  test('10,000 publishes fit in 4× one version, while a stalled reader keeps its own', () => publishOften(10_000));

  test('space freed by small values serves large ones', () => {
    const { publish, latest } = connected(h, { maxBytes: 200_000 });
    for (const count of [2000, 1, 500, 3, 2000]) {
      publish(null);
      publish(h.from(range(count, (i) => [i, String(i).padEnd(100_000 / count)])));
    }
    expect(latest().size).toBe(2000);
  });

  test.each([
    ['OUT_OF_SPACE', /maxBytes/, numbers(10_000)],
    ['UNSUPPORTED_VALUE', /key 70 .* a function .*\.run/, h.upsert(numbers(100), 70, { run() {} })],
    ['INVALID_ROOT', /not a root/, {}],
  ])('after %s the last version stays, nothing leaks, and publishing goes on', (code, message, bad) => {
    const { publish, latest, usedBytes } = connected(h, { maxBytes: 20_000 });
    publish(numbers(100));
    const before = usedBytes();
    expect(failure(() => publish(bad))).toMatchObject({ code, message: expect.stringMatching(message) });
    expect(usedBytes()).toBe(before);
    checkReads(latest(), h, numbers(100), [5]);
    expect(publish(numbers(200))).toBe(2);
  });

  test('a reader that never releases is told so', () => {
    const { publish, latest } = connected(h, { maxSnapshots: 3 });
    const held = range(3, (i) => publish(numbers(i)) && latest());
    publish(null);
    expect(failure(latest).code).toBe('LIMIT_EXCEEDED');
    held[1].release();
    expect(latest().version).toBe(4);
  });
});

test.each(['disconnect', 'close'])('after %s, snapshots throw and their memory is free', (end) => {
  const ends = connected(h);
  const empty = ends.usedBytes();
  ends.publish(numbers(100));
  const snapshot = ends.latest();
  ends[end]();
  ends.publish(null);
  expect(ends.usedBytes()).toBe(empty);
  for (const read of [() => snapshot.get(1), ends.latest]) expect(failure(read).code).toBe('DISCONNECTED');
});

test('a link serves one reader', () => {
  expect(failure(() => openReader(h, connected(h).link)).message).toMatch(/once for each reader/);
  expect(failure(() => openReader(h, createPublisher(h).connect())).message).toMatch(/not a link/);
});

describe('a static buffer', () => {
  const root = h.from(range(60, (i) => [i % 2 ? i : `key ${i}`, i % 3 ? 'text' : { i }, i % 5]));
  const bytes = new Uint8Array(toStatic(h, root));

  test('opens from shared memory, and from a view at any offset', () => {
    const shared = toStatic(h, root, { shared: true });
    expect(shared).toBeInstanceOf(SharedArrayBuffer);
    const views = [3, 8].map((offset) => Uint8Array.from([...range(offset), ...bytes]).subarray(offset));
    for (const buffer of [shared, ...views]) checkReads(openStatic(h, buffer), h, root, [5]);
  });

  test('is refused when cut off, foreign or newer', () => {
    for (let end = 0; end < bytes.length; end++)
      same(failure(() => openStatic(h, bytes.slice(0, end))).code, 'CORRUPT_DATA');
    expect(failure(() => openStatic(h, Buffer.from(JSON.stringify(root)))).message).toMatch(/not a static buffer/);
    expect(failure(() => openStatic(h, bytes.with(4, 3))).code).toBe('UNSUPPORTED_FORMAT');
    expect(failure(() => openStatic(h, 'tree.bin')).code).toBe('INVALID_ARGUMENT');
  });

  test('ends every read in a result or a TreapError, whichever integer is damaged', () => {
    const small = createHandle({ runLength: 3 });
    const integers = new Int32Array(toStatic(small, small.from([...h.entries(root)].slice(20, 40))));
    const reads = [
      (s) => [...s.entries()],
      (s) => [...s.byWeight()],
      (s) => s.at(-1),
      (s) => s.peek(),
      (s) => s.get(59),
      (s) => s.get('key 0'),
    ];
    const outcomes = new Set();
    for (let index = 0; index < integers.length; index++) {
      // 2 is the top node's address, which makes a cycle.
      for (const damage of [0, 2, -1, 2 ** 31 - 1, integers[index] + 1]) {
        for (const read of reads) {
          try {
            outcomes.add(typeof read(openStatic(small, integers.with(index, damage))) && 'result');
          } catch (error) {
            outcomes.add(error.name);
          }
        }
      }
    }
    expect([...outcomes].sort()).toEqual(['TreapError', 'result']);
  });
});

test('without SharedArrayBuffer, the error names the headers, and static buffers still work', () => {
  vi.stubGlobal('SharedArrayBuffer', undefined);
  onTestFinished(() => vi.unstubAllGlobals());
  expect(failure(() => createPublisher(h)).message).toMatch(
    /Opener-Policy: same-origin.*Embedder-Policy: require-corp/,
  );
  expect(openStatic(h, toStatic(h, numbers(3))).get(2)).toBe(2);
});
