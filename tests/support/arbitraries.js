import fc from 'fast-check';

/** Any UTF-16, lone surrogates included. */
export const anyString = fc
  .array(fc.oneof(fc.nat(127), fc.nat(0xffff)), { maxLength: 6 })
  .map((units) => String.fromCharCode(...units));

/** Anything that compareNatural orders. */
export const { naturalValue } = fc.letrec((tie) => ({
  naturalValue: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(null, true, false, -0, Infinity, -Infinity, '😀', '\ud83d'),
    fc.integer({ min: -5, max: 5 }),
    fc.double({ noNaN: true }),
    fc.bigInt(),
    fc.date({ noInvalidDate: true }),
    anyString,
    fc.uint8Array({ maxLength: 3 }),
    fc.array(tie('naturalValue'), { maxLength: 3 }),
  ),
}));

/** Structured data, as `serialize` and the threads accept it. */
export const { dataValue } = fc.letrec((tie) => ({
  dataValue: fc.oneof(
    { maxDepth: 2 },
    naturalValue,
    fc.constantFrom(undefined, NaN),
    fc.array(tie('dataValue'), { maxLength: 3 }),
    fc
      .array(fc.tuple(fc.oneof(anyString, fc.constantFrom('__proto__', '___proto__', 'then')), tie('dataValue')), {
        maxLength: 3,
      })
      .map(Object.fromEntries),
    fc.array(fc.tuple(anyString, tie('dataValue')), { maxLength: 2 }).map((pairs) => new Map(pairs)),
    fc.array(anyString, { maxLength: 2 }).map((items) => new Set(items)),
  ),
}));
