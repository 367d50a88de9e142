/**
 * An existing editor calls `undo` from `@codemirror/commands`, and `basicSetup` brings `history()` along. All of those
 * go through the value of `historyField`, so a stand-in is put there that records nothing and answers from the tree.
 * That value's methods are not public. If a release changes them, CodeMirror keeps its own history, and the tree sees
 * that history's undo as an edit.
 */
import { historyField } from '@codemirror/commands';
import { EditorState, type Extension, Prec, StateField, type Transaction } from '@codemirror/state';
import { planMove } from './commands';
import { sessionField } from './field';
import type { Session } from './record';
import { depthOf, topOf } from './stack';
import type { Direction } from './version';

const KNOWN_METHODS = 'addChanges,addMapping,addSelection,constructor,isolate,pop';

/** The empty value of `historyField`. */
interface NativeHistory {
  addChanges(...parameters: unknown[]): unknown;
}

/** What `undoDepth`, `canUndoSelection` and `toJSON` read of an array of events, whose first holds no change. */
function describeStack(session: Session | undefined, direction: Direction): object {
  const depth = session ? depthOf(session.tree, direction, session[direction]) : 0;
  const event = { selectionsAfter: session ? topOf(session[direction]).selections : [] };
  return { length: depth + 1, 0: event, [depth]: event, map: () => [] };
}

class StandIn {
  /** Set by the state that holds this. */
  session: Session | undefined;
  private readonly native: NativeHistory;

  constructor(native: NativeHistory) {
    this.native = native;
  }

  get done(): object {
    return describeStack(this.session, 'undo');
  }

  get undone(): object {
    return describeStack(this.session, 'redo');
  }

  isolate(): StandIn {
    return new StandIn(this.native);
  }

  addMapping(): StandIn {
    return new StandIn(this.native);
  }

  addSelection(): StandIn {
    return new StandIn(this.native);
  }

  /** If the extension has been taken out again, CodeMirror's own history starts afresh. */
  addChanges(...parameters: unknown[]): unknown {
    // Early releases pass no transaction.
    const { state } = Object(parameters[4]) as Partial<Transaction>;
    const isRemoved = state !== undefined && state.field(sessionField, false) === undefined;
    return isRemoved ? this.native.addChanges(...parameters) : new StandIn(this.native);
  }

  pop(side: number, state: EditorState, takesSelections: boolean): Transaction | null {
    return planMove(state, side === 0 ? 'undo' : 'redo', takesSelections);
  }
}

function link(state: EditorState): null {
  const standIn = state.field(historyField);
  if (standIn instanceof StandIn) standIn.session = state.field(sessionField);
  return null;
}

function createBridge(): Extension {
  const native = EditorState.create({ extensions: historyField }).field(historyField) as NativeHistory;
  const methods = Object.getOwnPropertyNames(Object.getPrototypeOf(native)).sort().join();
  if (methods !== KNOWN_METHODS) return [];
  return [
    Prec.highest(historyField.init(() => new StandIn(native))),
    StateField.define({ create: link, update: (_, tr) => link(tr.state) }),
  ];
}

export const bridge = /* @__PURE__ */ createBridge();
