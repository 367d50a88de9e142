/** The contract of a backend, as checks. Each starts with no records, and gets several backends on the same ones. */
import { describe } from '../../../base/errors';
import { whenSettled } from '../../../base/promises';
import { sameItems } from '../../../base/shallow';
import { type Backend, HEAD, type RecordWrite } from './types';

type Check = (...backends: Backend[]) => Promise<void>;

/** A lock that is missing shows only in some races. */
const RACES = 30;

const WATCH_TIMEOUT_MS = 10_000;

function expectEqual(what: string, actual: unknown, expected: unknown): void {
  if (actual !== expected) throw new Error(`${what} gave ${describe(actual)}, and not ${describe(expected)}.`);
}

async function expectRecords(backend: Backend, records: readonly RecordWrite[]): Promise<void> {
  const texts = await backend.read(records.map(([key]) => key));
  expectEqual('The length of a read', texts.length, records.length);
  for (const [i, [key, text]] of records.entries()) expectEqual(`Reading ${describe(key)}`, texts[i], text);
}

async function expectWrite(backend: Backend, head: string | undefined, writes: readonly RecordWrite[]): Promise<void> {
  expectEqual('A write that expects the present head', await backend.write(head, writes), true);
}

/** Waits for all, so that no write is still running when a failure is reported. */
async function all<T>(promises: readonly Promise<T>[]): Promise<T[]> {
  await whenSettled(promises);
  return Promise.all(promises);
}

/** Has every backend try to replace `head` at once, and gives the new one. */
async function race(backends: readonly Backend[], head: string | undefined, round: number): Promise<string> {
  const names = backends.map((_, writer) => `r${round}.${writer}`);
  const writesOf = (name: string): RecordWrite[] => [name, HEAD].map((key) => [key, name]);
  const won = await all(backends.map((backend, i) => backend.write(head, writesOf(names[i]))));
  const winners = names.filter((_, i) => won[i]);
  if (winners.length !== 1) throw new Error(`${winners.length} of ${names.length} writes that raced resolved to true.`);
  const records = names.map((name, i): RecordWrite => [name, won[i] ? name : undefined]);
  await expectRecords(backends[round % backends.length], [...records, [HEAD, winners[0]]]);
  return winners[0];
}

export const checks: Readonly<Record<string, Check>> = {
  async 'of first saves that race, exactly one wins'(...backends) {
    for (let round = 0; round < RACES; round++) {
      await expectWrite(backends[0], await race(backends, undefined, round), [[HEAD, undefined]]);
    }
  },

  async 'of later saves that race, exactly one wins'(...backends) {
    let head = 'start';
    await expectWrite(backends[0], undefined, [[HEAD, head]]);
    for (let round = 0; round < RACES; round++) head = await race(backends, head, round);
  },

  async 'a write happens only if the head is exactly as expected'(writer, reader) {
    const expectRefusal = async (head: string | undefined): Promise<void> => {
      expectEqual(`A write that wrongly expects ${describe(head)}`, await writer.write(head, [['a.0', 'x']]), false);
      await expectRecords(reader, [['a.0', undefined]]);
    };
    await expectRefusal('one');
    await expectWrite(writer, undefined, [[HEAD, 'one']]);
    for (const head of [undefined, 'two', 'ONE', 'one ']) await expectRefusal(head);
  },

  async 'writes apply in order, and need not change the head'(writer, reader) {
    const keys = ['a.0', 'a.1', 'a.2', 'a.3'];
    const writeAll = (...rows: (string | undefined)[][]): Promise<void> =>
      expectWrite(
        writer,
        undefined,
        rows.flatMap((row) => row.map((text, i): RecordWrite => [keys[i], text])),
      );
    await writeAll();
    await writeAll(['old', 'old', undefined, undefined], ['new', undefined, 'new', undefined]);
    const texts = await reader.read([HEAD, ...keys]);
    if (!sameItems(texts, [undefined, 'new', undefined, 'new', undefined])) throw new Error(`Read ${describe(texts)}.`);
  },

  async 'a text comes back exactly'(writer, reader) {
    const texts = ['é😀\uffff', `'"\\%_$1?;--`, ' spaces  ', '007', 'null', '{"b": 1,"a":2}', '€'.repeat(330_000)];
    const records = texts.map((text, i): RecordWrite => [`a.${i}`, text]);
    await expectWrite(writer, undefined, records);
    await expectRecords(reader, records.reverse());
  },

  async 'one write holds many records'(writer, reader) {
    const records = Array.from({ length: 1200 }, (_, i): RecordWrite => [`a.${i}`, `text ${i}`]);
    for (const writes of [records, records.map(([key]): RecordWrite => [key, undefined])]) {
      await expectWrite(writer, undefined, writes);
      await expectRecords(reader, writes.slice(0, 64));
      await expectRecords(reader, writes.slice(-64));
    }
  },

  async 'watch hears of the writes of others'(writer, watcher) {
    if (watcher.watch === undefined) return;
    let isHeard = false;
    const stop = watcher.watch(() => {
      isHeard = true;
    });
    try {
      // A watch may take a moment to start, so there is more than one write to hear.
      for (let head: string | undefined, start = Date.now(), i = 0; !isHeard; head = `head ${i++}`) {
        if (Date.now() - start > WATCH_TIMEOUT_MS) throw new Error('The listener was never called.');
        await expectWrite(writer, head, [[HEAD, `head ${i}`]]);
        await new Promise((resolve) => setTimeout(resolve, 20));
      }
    } finally {
      stop();
    }
  },

  async 'lock gives the outcome of its task, and lets go'(first, second) {
    if (first.lock === undefined) return;
    const failure = new Error('The task failed.');
    expectEqual('A task that fails', await first.lock(() => Promise.reject(failure)).catch((error) => error), failure);
    expectEqual('A task that writes', await first.lock(() => first.write(undefined, [[HEAD, 'one']])), true);
    await expectWrite(second, 'one', [[HEAD, 'two']]);
  },

  async 'close leaves the records, and other backends working'(closed, other) {
    await expectWrite(closed, undefined, [[HEAD, 'one']]);
    await closed.close?.();
    await expectWrite(other, 'one', [[HEAD, 'two']]);
  },
};
