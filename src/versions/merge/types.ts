import type { Treap } from '../../base/types';

/**
 * Gives a state with both sides' changes to `base`, which is `undefined` where the two have no common ancestor.
 * `options` take the place of those given to `createMerge`, for this call.
 */
export type Merge<State> = (base: State | undefined, mine: State, theirs: State, options?: MergeOptions) => State;

/** A value that both sides changed, or that one removed and the other changed. A side is `undefined` where it is absent. */
export interface MergeConflict {
  /** The fields, ids and keys that lead to the value from the top of the state. */
  readonly path: readonly unknown[];
  readonly base: unknown;
  readonly mine: unknown;
  readonly theirs: unknown;
}

/** The options of `createMerge`. */
export interface MergeOptions {
  /** Gives the value to keep in a conflict, or `undefined` to remove it. Default: mine. */
  readonly resolve?: ((conflict: MergeConflict) => unknown) | undefined;
}

/** A Handle, an adapter, a queue, a multimap or intervals, for a part of this type. */
type Structure<Part> = ({ readonly verify: (part: Part) => void } | { readonly getInitialState: () => object }) & {
  /** The shape of each of its values, beside a spread copy of the structure. */
  readonly '*'?: object;
};

type Rule<Part> = (base: Part | undefined, mine: Part, theirs: Part) => Part;

type Children<Part> =
  Part extends ReadonlyMap<unknown, infer Value>
    ? { readonly [key: string]: MergeShape<Value> | undefined }
    : Part extends readonly (infer Item)[]
      ? { readonly '*'?: MergeShape<Item> }
      : Part extends NonNullable<Treap<infer _K, infer _V, infer _W>>
        ? never
        : Part extends { readonly list: number; readonly '~types': () => infer Item }
          ? { readonly '*'?: MergeShape<Item> }
          : Part extends { readonly history: number; readonly present: infer Present }
            ? MergeShape<Present>
            : Part extends object
              ? { readonly [Field in keyof Part]?: MergeShape<Part[Field]> } & {
                  readonly '*'?: MergeShape<Part[keyof Part]>;
                }
              : never;

/**
 * Mirrors a state, and names the parts that need comparators or a rule of their own. `'*'` stands for every other field
 * of a dictionary, key of a `Map` or item of an array. A history is not mentioned: its shape is that of its `present`.
 */
export type MergeShape<Part> = unknown extends Part
  ? object
  : Structure<Exclude<Part, undefined>> | Rule<Exclude<Part, undefined>> | Children<NonNullable<Part>>;
