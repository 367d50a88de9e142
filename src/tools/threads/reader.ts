import { checkHandle } from '../../base/arguments';
import { TreapError } from '../../base/errors';
import { checkFormat } from '../../base/formats';
import { rulesOf } from '../../handle/options';
import type { Handle } from '../../handle/types';
import { CLOSED, CURRENT, FIRST_PIN, type Link, OPEN, PINS_END, RECORD_TOP, STATE, UNOPENED } from './link';
import { Memory } from './memory';
import { checkSharedMemory } from './shared-buffer';
import { createSnapshot, type Snapshot } from './snapshot';

/** One thread's view of a publisher. Its methods may be destructured. */
export interface Reader<K, V, W> {
  /** The latest version, which stays whole until it is released. Takes no lock. O(versions held). */
  readonly latest: () => Snapshot<K, V, W>;
  /** Gives up the link and every snapshot taken from it. O(1). */
  readonly close: () => void;
}

/** Opens a link from `publisher.connect()`. The Handle must order as the publisher's does. O(1). */
export function openReader<K, V, W>(handle: Handle<K, V, W>, link: Link): Reader<K, V, W> {
  const rules = rulesOf(checkHandle(handle));
  checkSharedMemory();
  const memory = new Memory(checkFormat(link, 'link', 'publisher.connect().link').memory);
  const pins = new Int32Array(link.pins);
  if (Atomics.compareExchange(pins, STATE, UNOPENED, OPEN) !== UNOPENED) {
    throw new TreapError('DISCONNECTED', 'This link is already open or closed. Call connect() once for each reader.');
  }
  /** How many snapshots rely on each pin. Only this thread writes the pins, so it may read them plainly. */
  const holders: number[] = Array(FIRST_PIN).fill(NaN);

  function confirm(): void {
    if (Atomics.load(pins, STATE) === OPEN) return;
    throw new TreapError('DISCONNECTED', 'This reader was closed or disconnected. Open a new link.');
  }

  function vacantPin(): number {
    const vacant = holders.indexOf(0);
    if (vacant >= 0) return vacant;
    if (holders.length === pins.length) {
      throw new TreapError(
        'LIMIT_EXCEEDED',
        `This reader holds ${pins.length - FIRST_PIN} versions. Release each snapshot when done, or raise maxSnapshots.`,
      );
    }
    Atomics.store(pins, PINS_END, holders.push(0));
    return holders.length - 1;
  }

  function pinCurrent(): number {
    let record = Atomics.load(memory.integers, CURRENT);
    const known = holders.findIndex((count, pin) => count > 0 && pins[pin] === record);
    if (known >= 0) return known;
    const pin = vacantPin();
    // The pin counts only if its record is still current afterwards; else the writer may have missed it.
    while (pins[pin] !== record) {
      Atomics.store(pins, pin, record);
      record = Atomics.load(memory.integers, CURRENT);
    }
    return pin;
  }

  function latest(): Snapshot<K, V, W> {
    const pin = pinCurrent();
    holders[pin]++;
    const record = pins[pin];
    const end = (): void => {
      if (--holders[pin] === 0) Atomics.store(pins, pin, 0);
    };
    try {
      const top = memory.field(record, RECORD_TOP);
      return createSnapshot(rules, memory, top, memory.floats[record], { confirm, end }) as Snapshot<K, V, W>;
    } finally {
      confirm();
    }
  }

  function close(): void {
    Atomics.store(pins, STATE, CLOSED);
    (link.port as MessagePort).close();
  }

  return Object.freeze({ latest, close });
}
