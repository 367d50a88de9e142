/** Reading stored data that may be inside an immer draft. */

/** Every immer draft answers to this registered symbol, so drafts can be told without importing immer. */
const IMMER_STATE = /* @__PURE__ */ Symbol.for('immer-state');

export const isDraft = (value: unknown): boolean => (value as Record<symbol, unknown>)?.[IMMER_STATE] !== undefined;

/**
 * A field of an immer draft, as plain data. Reading it the usual way would wrap each node in a proxy that is slow
 * now and revoked later; its descriptor holds it bare, unless something has already walked into the draft.
 */
export function undraftedField(draft: object, field: string): unknown {
  const value = Object.getOwnPropertyDescriptor(draft, field)?.value;
  if (!isDraft(value)) return value;
  const fields = Object.keys(value).map((name) => [name, undraftedField(value, name)] as const);
  if (Array.isArray(value)) return fields.map(([, item]) => item);
  return Object.getPrototypeOf(value) === Object.prototype ? Object.fromEntries(fields) : value;
}
