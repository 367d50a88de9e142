/** Reads the bodies of format 1, which devalue wrote. */
import { type ParseOptions, parse } from 'devalue';
import { refuseMalformed, setField } from './values/frames';

// devalue refuses a field named __proto__, so such a name gained one underscore in the text.
const unescaped = (name: string): string => (/^__+_proto__$/.test(name) ? name.slice(1) : name);

const reading: ParseOptions = {
  operations: { set: (target, name, value) => setField(target, unescaped(String(name)), value) },
};

export function decodeFormat1(body: string): unknown {
  try {
    return parse(body, undefined, reading);
  } catch (error) {
    return refuseMalformed(error);
  }
}
