/** Real keystrokes, from Joseph Gentle's editing-traces (CC BY 4.0). These tests are skipped without the recordings. */
import { existsSync } from 'node:fs';
import { createHandle } from 'evertreap';
import * as text from 'evertreap/text';
import { generateNKeysBetween } from 'fractional-indexing';
import { expect, test } from 'vitest';
import { readTrace } from '../../examples/replay/trace.js';
import { weightOf } from './list-and-text.js';

const pathOf = (name) => `${process.env.RECORDINGS ?? '../shared/data'}/${name}.json.gz`;
// Both are ASCII, so their code points are code units.
const [code, prose] = [pathOf('sveltecomponent'), pathOf('clownschool_flat')];

test.skipIf(!existsSync(code))('a text follows a recording, and no diff is larger than its edit', () => {
  const { startContent, endContent, txns } = readTrace(code);
  let version = text.from(startContent);
  const loose = txns
    .flatMap(({ patches }) => patches)
    .filter(([at, deleted, inserted], i) => {
      const before = version;
      version = text.splice(before, at, deleted, inserted);
      return i % 3 === 0 && weightOf([...text.diff(before, version)]) > deleted + inserted.length;
    });
  text.verify(version);
  expect([text.read(version), loose]).toEqual([endContent, []]);
});

test.skipIf(!existsSync(prose))('a Handle follows one, with a key for each character and its time as weight', () => {
  const { endContent, txns } = readTrace(prose);
  const characters = createHandle();
  let root = null;
  for (const { time, patches } of txns) {
    for (const [at, deleted, inserted] of patches) {
      const gt = at === 0 ? undefined : characters.at(root, at - 1).key;
      const lt = characters.at(root, at + deleted)?.key;
      if (deleted > 0) root = characters.deleteRange(root, { gt, lt });
      for (const [i, key] of generateNKeysBetween(gt, lt, inserted.length).entries())
        root = characters.insert(root, key, inserted[i], time);
    }
  }
  characters.verify(root);
  expect([...characters.values(root)].join('')).toBe(endContent);

  const popped = [];
  for (let [entry, rest] = characters.pop(root); entry; [entry, rest] = characters.pop(rest)) popped.push(entry.key);
  const oldestFirst = [...characters.entries(root)].sort((a, b) => a.weight - b.weight).map(({ key }) => key);
  expect(popped.join()).toBe(oldestFirst.join());
});
