/** What a publisher and one reader share. docs/threads-protocol.md explains the protocol, and why it is safe. */

/** What `openReader` needs. Send it to one worker, together with its `transfer` list. */
export interface Link {
  /** The version of the protocol. */
  readonly link: number;
  readonly memory: SharedArrayBuffer;
  readonly pins: SharedArrayBuffer;
  /** It carries no messages. It closes when the worker ends, which tells the publisher. */
  readonly port: object;
}

/** The integer in the memory's header that holds the address of the current version's record. */
export const CURRENT = 0;

/** A record is a cell with the version's number, and an integer with the address of its top node. */
export const RECORD_WORDS = 2;
export const RECORD_TOP = 2;

// The integers of `pins`: the link's state, the end of the pins ever used, and then the address of each record held.
export const STATE = 0;
export const PINS_END = 1;
export const FIRST_PIN = 2;

export const UNOPENED = 0;
export const OPEN = 1;
export const CLOSED = 2;
