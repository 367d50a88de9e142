import { TreapError } from '../../../base/errors';
import { Decoder, type Substitute } from '../../persist/decoder';
import { Encoder } from '../../persist/encoder';
import { Table } from '../../persist/table';
import { textOf } from '../../persist/tokens';
import type { Pace } from '../turns';
import { Ledger } from './ledger';

const INDEXED_AT_ONCE = 4000;

/** What memory holds of the states that were saved since the last compaction. Each refers to those before it. */
export class Stream {
  readonly table = new Table();
  /** It is up to date only after `prepare`. */
  readonly ledger = new Ledger();
  /** Chunks that were read, but that the ledger has not seen. */
  private uncounted: readonly string[] = [];

  /** Does the bookkeeping that only a writer needs, and that `read` puts off so that loading is quick. */
  async prepare(pace: Pace): Promise<void> {
    for (const chunk of this.uncounted) {
      this.ledger.read(JSON.parse(chunk), chunk);
      await pace();
    }
    this.uncounted = [];
    this.ledger.settle();
  }

  /** Gives a function that takes back everything that is written or read from now on. */
  checkpoint(): () => void {
    const tableMark = this.table.mark();
    const ledgerMark = this.ledger.mark();
    const { uncounted } = this;
    return () => {
      this.uncounted = uncounted;
      this.table.rewind(tableMark);
      this.ledger.rewind(ledgerMark);
    };
  }

  /** Adds a state to a prepared stream, and hands each of its chunks to `take`. */
  async write(state: unknown, pace: Pace, take: (chunk: string) => void): Promise<void> {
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
  async read(chunks: readonly string[], pace: Pace, substitute?: Substitute): Promise<unknown> {
    const decoder = new Decoder(this.table, substitute);
    for (const chunk of chunks) {
      decoder.read(chunk);
      await pace();
    }
    this.uncounted = this.uncounted.concat(chunks);
    return decoder.result();
  }
}
