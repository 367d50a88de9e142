import type { Entry } from '../../base/types';
import { Scan } from '../../tree/read/scan';
import type { FlatRun } from './flat-node';

/** What each read of a snapshot does first and last. Either throws if the memory may no longer be read. */
export interface Guard {
  readonly checkHeld: () => void;
  readonly confirm: () => void;
}

/** Decodes each entry as it is given. It guards its own steps, because an iterator around it would double their cost. */
export class FlatEntryScan extends Scan {
  private readonly guard: Guard;

  constructor(guard: Guard, ...parts: ConstructorParameters<typeof Scan>) {
    super(...parts);
    this.guard = guard;
  }

  next(): IteratorResult<Entry> {
    let value: Entry | undefined;
    this.guard.checkHeld();
    try {
      const index = this.advance();
      if (index >= 0) value = (this.run as FlatRun).decodeEntry(index);
    } finally {
      this.guard.confirm();
    }
    return { done: value === undefined, value } as IteratorResult<Entry>;
  }
}
