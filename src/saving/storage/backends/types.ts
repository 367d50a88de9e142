/** A key, and its new text or `undefined` to remove it. */
export type RecordWrite = readonly [key: string, text: string | undefined];

/** A place for records of text. Keys are short ASCII, and a text is well-formed Unicode of less than 1 MB. */
export interface Backend {
  /** Whether each `write` happens whole or not at all, even in a crash. If not, saves take more steps. */
  readonly atomic: boolean;
  /** The text under each key, or `undefined` where there is none. It must reject if it cannot tell. */
  read(keys: readonly string[]): Promise<readonly (string | undefined)[]>;
  /**
   * If the record `head` holds `expected`, makes the writes in order and resolves to `true` once they are stored.
   * Otherwise it writes nothing and resolves to `false`. No other writer may come between the check and the writes.
   */
  write(expected: string | undefined, writes: readonly RecordWrite[]): Promise<boolean>;
  /** Calls `listener` when anyone may have written, until the returned function is called. */
  watch?(listener: () => void): () => void;
  /** Releases what the backend itself opened. */
  close?(): void | Promise<void>;
}

/** The key of the record that says which other records hold the state. */
export const HEAD = 'head';
