import { TreapError } from '../../base/errors';
import { Decoder } from '../persist/decoder';
import { Encoder } from '../persist/encoder';
import { Table } from '../persist/table';
import { textOf } from '../persist/tokens';
import { Ledger } from './ledger';
import { createPacer } from './turns';

const INDEXED_AT_ONCE = 4000;

/** What memory holds of the states that were saved since the last compaction. Each refers to those before it. */
export class Stream {
  readonly table = new Table();
  readonly ledger = new Ledger();

  /** Gives a function that takes back everything that is written or read from now on. */
  checkpoint(): () => void {
    const tableMark = this.table.mark();
    const ledgerMark = this.ledger.mark();
    return () => {
      this.table.rewind(tableMark);
      this.ledger.rewind(ledgerMark);
    };
  }

  /** Adds a state, and hands each of its chunks to `take`. */
  async write(state: unknown, take: (chunk: string) => void): Promise<void> {
    const pace = createPacer();
    const encoder = new Encoder(this.table, state);
    try {
      while (this.table.indexSome(INDEXED_AT_ONCE)) await pace();
      for (let tokens = encoder.next(); tokens !== undefined; tokens = encoder.next()) {
        const chunk = textOf(tokens);
        this.ledger.read(tokens, chunk);
        take(chunk);
        await pace();
      }
    } catch (cause) {
      if (!(cause instanceof RangeError)) throw cause;
      throw new TreapError('LIMIT_EXCEEDED', 'The state has too many objects. Use several storages.', { cause });
    }
    this.ledger.settle();
  }

  /** Adds the states in `chunks`, and gives the last. */
  async read(chunks: readonly string[], substitute?: (id: number, value: unknown) => unknown): Promise<unknown> {
    const pace = createPacer();
    const decoder = new Decoder(this.table, substitute);
    for (const chunk of chunks) {
      this.ledger.read(decoder.read(chunk), chunk);
      const pause = pace();
      if (pause !== undefined) await pause;
    }
    const state = decoder.result();
    this.ledger.settle();
    return state;
  }
}
