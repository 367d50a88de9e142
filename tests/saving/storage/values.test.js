/** What storage does with errors, instances and large plain collections. */
import { deepStrictEqual as same } from 'node:assert';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { deepFreeze, range } from '../../support/helpers.js';
import { Money, pagedValues, typedValues, types } from '../typed-values.js';
import { createDisk, freshBytes } from './memory.js';

test('storage-2-values.json opens', async () => {
  const records = JSON.parse(readFileSync(new URL('../../fixtures/storage-2-values.json', import.meta.url), 'utf8'));
  const storage = await createDisk('atomic', new Map(Object.entries(records))).open({ types });
  same(await storage.load(), { ...typedValues(), ...pagedValues() });
});

describe('errors and instances', () => {
  test('reach another tab, and keep their identity through a compaction', async () => {
    const disk = createDisk();
    const [writer, reader] = [await disk.open({ types }), await disk.open({ types })];
    const values = typedValues();
    await writer.save({ values, other: new Money(1, 'EUR') });
    const before = await reader.load();
    same(before.values, values);
    await writer.save({ values, other: new Money(2, 'EUR') });
    await writer.compact();
    const after = await reader.load();
    expect(after.values).toBe(before.values);
    same(after.other, new Money(2, 'EUR'));
  });

  test('of a type that is not registered fail a load only while the state holds one', async () => {
    const disk = createDisk();
    const [writer, reader] = [await disk.open({ types }), await disk.open()];
    const kept = { note: 'beside it' };
    await writer.save({ prices: [kept, ...range(600), new Money(1, 'EUR')] });
    const records = [...disk.items];
    await expect(reader.load()).rejects.toThrow(/type "Decimal", which is not registered/);
    await expect(reader.save({})).rejects.toThrow(/not registered/);
    expect([...disk.items]).toEqual(records);
    await writer.save({ kept });
    expect([...disk.items.values()].join()).toContain('Money');
    expect(await reader.load()).toEqual({ kept });
  });

  test('whose encode never ends are refused', async () => {
    const Endless = { ...types.Money, encode: () => [new Money(1, 'EUR')] };
    const storage = await createDisk().open({ types: { Endless } });
    await expect(storage.save(new Money(1, 'EUR'))).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });
});

describe('a large plain collection', () => {
  const forms = {
    array: (items) => items,
    dictionary: (items) => Object.fromEntries(items.map((item) => [`key ${item.id}`, item])),
    'dictionary by number': (items) => Object.fromEntries(items.map((item) => [item.id, item])),
    Map: (items) => new Map(items.map((item) => [item.id, item])),
    Set: (items) => new Set(items),
  };
  const entities = (count, from = 0) => range(count, (i) => ({ id: from + i }));
  const inOrder = (form) => (Symbol.iterator in form ? [...form] : Object.entries(form));

  test('comes back after any edits by two writers, failed writes and compactions', async () => {
    const step = fc.record({
      at: fc.nat(900),
      deleted: fc.constantFrom(0, 1, 1, 300),
      added: fc.constantFrom(0, 1, 1, 300),
      writer: fc.nat(1),
      event: fc.constantFrom('none', 'none', 'none', 'failure', 'compaction'),
    });
    const property = fc.asyncProperty(fc.constantFrom(...Object.values(forms)), fc.array(step), async (form, steps) => {
      const disk = createDisk('atomic');
      const writers = [await disk.open(), await disk.open()];
      let model = entities(700);
      await writers[0].save({ items: model, form: form(model) });
      for (const [i, { at, deleted, added, writer, event }] of steps.entries()) {
        const edited = (old) => [...old.slice(0, at), ...entities(added, 1000 * (i + 1)), ...old.slice(at + deleted)];
        const items = edited((await writers[writer].load()).items);
        const state = { items, form: form([...items]) };
        if (event === 'failure') {
          await expect(writers[writer].save({ ...state, bad: () => {} })).rejects.toThrow(/a function/);
        }
        await writers[writer].save(state);
        if (event === 'compaction') await writers[writer].compact();
        model = edited(model);
        same(inOrder((await writers[1 - writer].load()).form), inOrder(form(model)));
      }
      same(await disk.load(), { items: model, form: form(model) });
    });
    await fc.assert(property, { numRuns: 15 });
  });

  test.each(Object.keys(forms))('as %s writes little for one edit, and is still compacted', async (name) => {
    const disk = createDisk('atomic');
    const [storage, reader] = [await disk.open(), await disk.open()];
    const edits = [
      (items, n) => items.map((item, i) => (i === 97 * n ? { ...item, done: true } : item)),
      (items, n) => items.filter((_, i) => i !== 97 * n),
      (items, n) => [{ id: 10_000 + n }, ...items],
      (items, n) => [...items, { id: 20_000 + n }],
    ];
    let items = entities(5000);
    let state = deepFreeze(forms[name](items));
    await storage.save(state);
    const fresh = await freshBytes(state);
    const sizes = [];
    for (let n = 0; n < 24; n++) {
      const before = disk.written;
      items = edits[n % 4](items, n);
      state = forms[name](items);
      await storage.save(state);
      sizes.push(disk.written - before);
    }
    const compactions = sizes.filter((size) => size > fresh / 6).length;
    expect(compactions).toBeGreaterThan(0);
    expect(compactions).toBeLessThan(7);

    // A compaction cuts the pages elsewhere, which must not make the collection look new to another tab.
    const before = await reader.load();
    await storage.compact();
    expect(await reader.load()).toBe(before);
  });

  test('may hold itself, and names the place of what cannot be saved', async () => {
    const disk = createDisk();
    const storage = await disk.open();
    const list = range(1000);
    list[700] = { list };
    await storage.save(list);
    const copy = await disk.load();
    expect(copy[700].list).toBe(copy);
    const bad = { ...forms.dictionary(entities(1000)), last: [...range(900), Symbol('bad')] };
    await expect(storage.save({ bad })).rejects.toThrow(/at data\.bad\.last\.900\./);
  });
});
