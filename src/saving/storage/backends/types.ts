/** A key, and its new text or `undefined` to remove it. */
export type RecordWrite = readonly [key: string, text: string | undefined];

/** A place for records of text. Keys are short ASCII, and a text is well-formed Unicode of less than 1 MB, with no NUL. */
export interface Backend {
  /** Whether each `write` happens whole or not at all, even in a crash. If not, saves take more steps. */
  readonly atomic: boolean;
  /**
   * Names the database within its origin, if a closing page cannot finish writing to it. `autosave` then leaves its last
   * edits in `localStorage` under this name.
   */
  readonly id?: string | undefined;
  /** For a place where short records are costly: those that add up with each save are padded to this many characters. */
  readonly minRecordLength?: number | undefined;
  /** For a place where a large write blocks the thread: a save of more characters is made in steps of about this many. */
  readonly maxWriteLength?: number | undefined;
  /** For a place with room to spare: the bytes of garbage that are never worth a compaction. Default: 8,000. */
  readonly slackBytes?: number | undefined;
  /** The text under each key, or `undefined` where there is none. It must reject if it cannot tell. */
  read(keys: readonly string[]): Promise<readonly (string | undefined)[]>;
  /**
   * If the record `head` holds `expected`, makes the writes in order and resolves to `true` once they are stored.
   * Otherwise it writes nothing and resolves to `false`. No other writer may come between the check and the writes.
   */
  write(expected: string | undefined, writes: readonly RecordWrite[]): Promise<boolean>;
  /**
   * Runs `task` while other writers wait, until it has made one write or ends. This is only for fairness: `write` still
   * checks the head, so a backend may let the lock lapse.
   */
  lock?<T>(task: () => Promise<T>): Promise<T>;
  /** Calls `listener` when anyone may have written, until the returned function is called. */
  watch?(listener: () => void): () => void;
  /** Releases what the backend itself opened. */
  close?(): void | Promise<void>;
}

/** The key of the record that says which other records hold the state. */
export const HEAD = 'head';
