import { Facet, type Transaction } from '@codemirror/state';
import { checkCount, checkFields, checkFunction, refuse } from '../../base/arguments';

/** The options of CodeMirror's `history()`, and a limit. */
export interface UndoTreeOptions {
  /** The milliseconds within which typing joins the last step. Default: 500. */
  readonly newGroupDelay?: number | undefined;
  /** Whether a transaction within that time joins the last step. Default: if their changes are adjacent. */
  readonly joinToEvent?: ((transaction: Transaction, isAdjacent: boolean) => boolean) | undefined;
  /** How many steps keep their effects and cursor moves. Older steps restore only text and selection. Default: 100. */
  readonly minDepth?: number | undefined;
  /** How many versions are kept behind the present one. Default: all. */
  readonly limit?: number | undefined;
}

export type Settings = { readonly [Name in keyof UndoTreeOptions]-?: NonNullable<UndoTreeOptions[Name]> };

export function settingsOf(options: UndoTreeOptions): Settings {
  const {
    newGroupDelay = 500,
    joinToEvent = (_: Transaction, isAdjacent: boolean): boolean => isAdjacent,
    minDepth = 100,
    limit = Infinity,
  } = checkFields('options', options, ['newGroupDelay', 'joinToEvent', 'minDepth', 'limit']);
  if (!(typeof newGroupDelay === 'number' && newGroupDelay >= 0))
    refuse('newGroupDelay', 'a number of at least 0', newGroupDelay);
  return {
    newGroupDelay,
    joinToEvent: checkFunction('joinToEvent', joinToEvent),
    minDepth: checkCount('minDepth', minDepth),
    limit: checkCount('limit', limit),
  };
}

export const settingsFacet = /* @__PURE__ */ Facet.define<Settings, Settings>({
  combine: (all) => all[0] ?? settingsOf({}),
});
