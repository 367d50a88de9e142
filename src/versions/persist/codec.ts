/** Structured data as text, by devalue, which writes an object once however many others hold it. */
import {
  DevalueError,
  defaultStringifyOperations,
  type ParseOptions,
  parse,
  type StringifyOptions,
  stringify,
} from 'devalue';
import { describe, TreapError } from '../../base/errors';
import { audit, MAX_NESTING, refuseValue } from './audit';

// devalue refuses a field named __proto__, so such a name gains one underscore in the text and loses it on return.
const needsEscape = (name: string): boolean => name.endsWith('__proto__') && /^_+proto__$/.test(name);
const escaped = (name: string): string => (needsEscape(name) ? `_${name}` : name);
const unescaped = (name: string | number): string | number =>
  typeof name === 'string' && needsEscape(name) ? name.slice(1) : name;

const writing: StringifyOptions = {
  operations: {
    shapeOf(value) {
      const shape = defaultStringifyOperations.shapeOf(value);
      return 'keys' in shape ? { kind: shape.kind, keys: shape.keys.map(escaped) } : shape;
    },
    get: (value, name) => value[unescaped(name)],
    // A view of part of a buffer must not take the rest, which may be large or private, along with it.
    viewInfo(view) {
      const { buffer, byteOffset, byteLength, length } = view;
      const own = new Uint8Array(buffer, byteOffset, byteLength).slice().buffer;
      return { buffer: own, byteOffset: 0, byteLength, length, bufferByteLength: byteLength };
    },
  },
};

const reading: ParseOptions = {
  operations: {
    set(target, name, value) {
      const field = unescaped(name);
      if (field !== '__proto__') target[field] = value;
      else Object.defineProperty(target, field, { value, writable: true, enumerable: true, configurable: true });
    },
  },
};

export function encode(data: unknown): string {
  try {
    audit(data);
    return stringify(data, undefined, writing);
  } catch (error) {
    if (error instanceof DevalueError) refuseValue(`${describe(error.value)} (${error.message})`, `data${error.path}`);
    if (!(error instanceof RangeError)) throw error;
    throw new TreapError('LIMIT_EXCEEDED', 'The data is too large to save at once. Save it in parts.', {
      cause: error,
    });
  }
}

export function decode(text: string): unknown {
  try {
    return parse(text, undefined, reading);
  } catch (error) {
    const problem = error instanceof RangeError ? `is nested over ${MAX_NESTING} deep` : 'is malformed';
    throw new TreapError('CORRUPT_DATA', `The saved data ${problem}. Restore it from another copy.`, { cause: error });
  }
}
