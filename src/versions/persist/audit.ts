import { describe, TreapError, tagOf } from '../../base/errors';

/** Well within what the encoder's recursion can take. A root adds its height to the nesting of its values. */
export const MAX_NESTING = 1000;

function pathOf(names: readonly string[]): string {
  const shown = names.length > 12 ? [...names.slice(0, 4), '…', ...names.slice(-7)] : names;
  return ['data', ...shown].join('.');
}

export function refuseValue(what: string, path: string): never {
  throw new TreapError('UNSUPPORTED_VALUE', `Cannot save ${what} at ${path}. Convert it to plain data first.`);
}

/** What would be lost if `value` were saved, or `undefined` if nothing would. */
function lossOf(value: object, tag: string, fields: readonly string[]): string | undefined {
  const maker: unknown = Object.getPrototypeOf(value)?.constructor?.name ?? tag;
  // A Buffer comes back as the Uint8Array that it is. Temporal's tags carry their namespace.
  if (maker !== tag && maker !== 'Buffer' && tag !== `Temporal.${maker}`) return `an instance of ${maker}`;
  const last = fields.at(-1);
  const hasExtraField = last !== undefined && tag !== 'Object' && !(/Array|String/.test(tag) && /^\d+$/.test(last));
  return hasExtraField ? `the field ${describe(last)} of ${tag}` : undefined;
}

/** Refuses, by name and place, what the encoder would otherwise drop or choke on. */
export function audit(data: unknown): void {
  const seen = new Set<unknown>();
  const path: string[] = [];

  function visit(value: unknown, name?: string): void {
    if (typeof value !== 'object' || value === null || seen.has(value)) return;
    seen.add(value);
    if (name !== undefined) path.push(name);
    if (path.length > MAX_NESTING) {
      throw new TreapError('LIMIT_EXCEEDED', `${pathOf(path)} is nested over ${MAX_NESTING} deep. Flatten it.`);
    }
    const tag = tagOf(value);
    const fields = ArrayBuffer.isView(value) ? [] : Object.keys(value);
    const loss = lossOf(value, tag, fields);
    if (loss !== undefined) refuseValue(loss, pathOf(path));
    for (const field of fields) visit(value[field as keyof object], field);
    if (tag === 'Map' || tag === 'Set') {
      (value as Map<unknown, unknown>).forEach((item, key) => {
        visit(key, 'keys()');
        visit(item, 'values()');
      });
    }
    path.pop();
  }

  visit(data);
}
