/** What `serialize` and storage can save beyond plain data and built-ins: errors, and instances of the user's classes. */
import { checkFunction, checkSynchronous, refuse } from '../../base/arguments';
import { describe, TreapError, tagOf } from '../../base/errors';
import { ERROR, INSTANCE } from './tokens';
import { fillError, isError, itemsOfError } from './values/errors';
import { createParts, type Parts } from './values/parts';

/**
 * How to save the instances of one class.
 * @example { is: (value) => value instanceof Decimal, encode: String, decode: (text: string) => new Decimal(text) }
 */
export interface CustomType<T = unknown, Encoded = unknown> {
  /** Whether an object is of this type. */
  is(value: unknown): boolean;
  /** Gives anything that can be saved, which may hold instances of other types. */
  encode(value: T): Encoded;
  /** Makes an instance from what `encode` gave, in this release of your program or an earlier one. */
  decode(encoded: Encoded): T;
}

/** The user's types, each under the name that is stored with its instances. The first whose `is` accepts an object saves it. */
export type Types = Readonly<Record<string, CustomType>>;

export class TypeRegistry {
  private readonly types: [name: string, type: CustomType][];
  /** Reached through the registry, so that a bundle that has none holds no code for errors. */
  readonly fillError = fillError;

  constructor(types: Types = {}) {
    if (tagOf(types) !== 'Object') refuse('types', 'an object such as { Money: { is, encode, decode } }', types);
    this.types = Object.entries(types);
    for (const [name, type] of this.types) {
      for (const method of ['is', 'encode', 'decode'] as const)
        checkFunction(`types.${name}.${method}`, type?.[method]);
    }
  }

  /** The parts of an instance or an error. What a type has just encoded is not offered to it again: that is `except`. */
  partsOf(value: object, except?: unknown): Parts | undefined {
    for (const [name, type] of this.types) {
      if (name !== except && type.is(value)) return createParts(INSTANCE, [name, type.encode(value)]);
    }
    return isError(value) ? createParts(ERROR, itemsOfError(value)) : undefined;
  }

  decode(name: string, encoded: unknown): unknown {
    const type = this.types.find(([known]) => known === name)?.[1];
    if (type === undefined) {
      const problem = `The saved data holds the type ${describe(name)}, which is not registered`;
      throw new TreapError('UNSUPPORTED_VALUE', `${problem}. Add it to the option types.`);
    }
    try {
      return checkSynchronous('decode', type.decode(encoded));
    } catch (cause) {
      const problem = `types.${name}.decode failed on ${describe(encoded)} (${cause})`;
      throw new TreapError('UNSUPPORTED_VALUE', `${problem}. It must accept all that was ever saved.`, { cause });
    }
  }
}
