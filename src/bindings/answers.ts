/**
 * A memo for selectors that give arrays. One state always gets the same array, however many others are read in
 * between. Another state gets an earlier array only if that still has the right content, so what a caller did to it
 * goes no further. Results are held weakly, so the versions in a history do not keep theirs alive.
 */
import { type Hold, hold } from './hold';

const FIRST_SWEEP = 1024;

/** Results by question. Those that were collected are swept out, so scrolling does not fill it. */
class Sheet {
  private readonly holds = new Map<string, Hold<object>>();
  private sweepAt = FIRST_SWEEP;

  get(question: string): Hold<object> | undefined {
    return this.holds.get(question);
  }

  set(question: string, result: Hold<object>): void {
    if (this.holds.set(question, result).size < this.sweepAt) return;
    for (const [asked, held] of this.holds) if (held.deref() === undefined) this.holds.delete(asked);
    this.sweepAt = Math.max(FIRST_SWEEP, 2 * this.holds.size);
  }
}

interface Reading {
  readonly source: object;
  readonly sheet: Sheet;
  /** The sheet of the state that came before. */
  readonly inherited: Sheet | undefined;
}

const byState = /* @__PURE__ */ new WeakMap<object, Reading>();
/** The sheet that was last started for a source, or for the source that it was made from. */
const bySource = /* @__PURE__ */ new WeakMap<object, Sheet>();
let memos = 0;

/** Says that an edit made `after` from `before`, whose results are then the first to be tried for it. */
export function passAnswersOn(before: object, after: object): void {
  const sheet = bySource.get(before);
  if (sheet !== undefined) bySource.set(after, sheet);
}

function readingOf(state: object, source: object): Reading {
  const known = byState.get(state);
  if (known?.source === source) return known;
  const reading = { source, sheet: new Sheet(), inherited: bySource.get(source) };
  byState.set(state, reading);
  bySource.set(source, reading.sheet);
  return reading;
}

/**
 * Gives `compute(source)`, or an earlier answer to the same `question` that is the `same`. `source` is the immutable
 * data that the result depends on, and `state` is the object that holds it.
 */
export type Answers = <Source extends object, Result extends object>(
  state: object,
  source: Source,
  question: string,
  compute: (source: Source) => Result,
  same: (earlier: Result, fresh: Result) => boolean,
) => Result;

export function createAnswers(): Answers {
  const prefix = `${memos++} `;
  const latest = new Sheet();

  return (state, source, question, compute, same) => {
    type Result = ReturnType<typeof compute>;
    const name = prefix + question;
    const { sheet, inherited } = readingOf(state, source);
    const known = sheet.get(name)?.deref();
    if (known !== undefined) return known as Result;

    const fresh = compute(source);
    const stillHolds = (held: Hold<object> | undefined): boolean => {
      const earlier = held?.deref();
      return earlier !== undefined && same(earlier as Result, fresh);
    };
    const [own, last] = [inherited?.get(name), latest.get(name)];
    const reused = (own === last ? [own] : [own, last]).find(stillHolds);
    const held = reused ?? hold(fresh, Array.isArray(fresh) ? fresh.length : Object.keys(fresh).length);
    sheet.set(name, held);
    latest.set(name, held);
    return (held.deref() ?? fresh) as Result;
  };
}
