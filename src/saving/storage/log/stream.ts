import { TreapError } from '../../../base/errors';
import { Decoder, type Substitute } from '../../persist/decoder';
import { Encoder } from '../../persist/encoder';
import { Table } from '../../persist/table';
import { textOf } from '../../persist/tokens';
import { TypeRegistry, type Types } from '../../persist/types';
import { PageCache } from '../../persist/values/pages';
import type { Pace } from '../pacer';
import { RefCounts } from './ref-counts';

const INDEXED_AT_ONCE = 4000;

/** More would make compactions rarer, and loads slower. */
const COPIES_PER_REWRITE = 4;

export interface StreamOptions {
  readonly types?: Types | undefined;
  /** A shorter chunk is padded with spaces. */
  readonly minChunkLength?: number | undefined;
}

/** What memory holds of the states that were saved since the last compaction. Each refers to those before it. */
export class Stream {
  readonly table = new Table();
  /** It is up to date only after `prepare`. */
  readonly counts = new RefCounts();
  /** Chunks that were read, but that `counts` has not seen. */
  private uncounted: readonly string[] = [];
  private readonly pages = new PageCache();
  readonly types: TypeRegistry;

  constructor(readonly options: StreamOptions = {}) {
    this.types = new TypeRegistry(options.types);
  }

  /** About the size of a fresh save of the last state. It is up to date only after `prepare`. */
  get liveBytes(): number {
    return this.counts.liveBytes;
  }

  /**
   * What the pages that were used again count as, in bytes of garbage. They take no room in the records, but each use is
   * a copy that a load must make, and that stays in memory until the next compaction.
   */
  get copyCost(): number {
    return this.counts.reusedBytes / COPIES_PER_REWRITE;
  }

  /** Does the bookkeeping that only a writer needs, and that `read` puts off so that loading is quick. */
  async prepare(pace: Pace): Promise<void> {
    for (const chunk of this.uncounted) {
      this.counts.read(JSON.parse(chunk), chunk);
      await pace();
    }
    this.uncounted = [];
    this.counts.moveRoot();
  }

  /** Gives a function that takes back everything that is written or read from now on. */
  checkpoint(): () => void {
    const tableMark = this.table.mark();
    const countsMark = this.counts.mark();
    const { uncounted } = this;
    return () => {
      this.uncounted = uncounted;
      this.table.rewind(tableMark);
      this.counts.rewind(countsMark);
    };
  }

  /** Adds a state to a prepared stream, and hands each of its chunks to `take`. */
  async write(state: unknown, pace: Pace, take: (chunk: string) => void): Promise<void> {
    const encoder = new Encoder(this.table, state, { types: this.types, pages: this.pages });
    try {
      while (this.table.indexSome(INDEXED_AT_ONCE)) await pace();
      for (let tokens = encoder.next(); tokens !== undefined; tokens = encoder.next()) {
        const chunk = textOf(tokens);
        this.counts.read(tokens, chunk);
        take(chunk.padEnd(this.options.minChunkLength ?? 0));
        await pace();
      }
    } catch (cause) {
      if (!(cause instanceof RangeError)) throw cause;
      throw new TreapError('LIMIT_EXCEEDED', 'The state has too many objects. Use several storages.', { cause });
    }
    this.counts.moveRoot();
  }

  /** Adds the states in `chunks`, and gives the last. */
  async read(chunks: readonly string[], pace: Pace, substitute?: Substitute): Promise<unknown> {
    const decoder = new Decoder(this.table, this.types, substitute);
    for (const chunk of chunks) {
      decoder.read(chunk);
      await pace();
    }
    this.uncounted = this.uncounted.concat(chunks);
    return decoder.result();
  }
}
