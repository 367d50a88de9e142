/**
 * Real keystrokes, from Joseph Gentle's editing-traces (CC BY 4.0), split between two writers: each makes one of two
 * successive stretches of a recording, starting from the same text. Skipped without the recordings.
 */
import { existsSync } from 'node:fs';
import { createMerge } from 'evertreap/merge';
import * as text from 'evertreap/text';
import { merge as diff3 } from 'node-diff3';
import { expect, test } from 'vitest';
import { readTrace } from '../../examples/replay/trace.js';

const merge = createMerge();
const linesOf = (string) => string.match(/[^\n]*\n|[^\n]+/g) ?? [];
const sorted = (string) => [...string].sort().join('');

/** Replays two stretches on the characters of `start`, noting who inserted and who deleted each. */
function replay(start, stretches) {
  const all = Array.from(start, (char) => ({ char }));
  stretches.forEach((patches, writer) => {
    for (const [position, deleted, inserted] of patches) {
      let index = 0;
      for (let seen = 0; seen < position; index++) if (all[index].deletedBy === undefined) seen++;
      for (let i = index, left = deleted; left > 0; i++) {
        if (all[i].deletedBy !== undefined) continue;
        all[i].deletedBy = writer;
        left--;
      }
      all.splice(index, 0, ...Array.from(inserted, (char) => ({ char, insertedBy: writer })));
    }
  });
  return all;
}

/** What one writer made of `base` without seeing the other, by splices that leave the rest shared. */
function versionOf(base, all, writer) {
  let [version, at] = [base, 0];
  for (const { char, insertedBy, deletedBy } of all) {
    if (insertedBy === undefined && deletedBy === writer) version = text.splice(version, at, char.length);
    else if (insertedBy === writer && deletedBy !== writer) version = text.splice(version, at, 0, char);
    if ((insertedBy ?? writer) === writer && deletedBy !== writer) at += char.length;
  }
  return version;
}

for (const name of ['sveltecomponent', 'clownschool_flat', 'json-crdt-patch']) {
  const path = `${process.env.RECORDINGS ?? '../shared/data'}/${name}.json.gz`;

  test.skipIf(!existsSync(path)).each([10, 60, 400])(`${name}, %i transactions each, merges as diff3 does`, (size) => {
    const { startContent, txns } = readTrace(path);
    const counts = { merges: 0, clean: 0, asRecorded: 0, sameCharacters: 0 };
    const different = [];
    let start = startContent;
    for (let from = 0; from + 2 * size <= txns.length; from += 2 * size) {
      const stretches = [from, from + size].map((at) => txns.slice(at, at + size).flatMap(({ patches }) => patches));
      const all = replay(start, stretches);
      const base = text.from(start);
      const sides = [base, versionOf(base, all, 1), versionOf(base, all, 0)];
      const strings = sides.map((side) => text.read(side));
      // The second writer cannot have deleted what only the first had.
      const kept = all.filter(({ insertedBy, deletedBy }) => deletedBy === undefined || insertedBy < deletedBy);
      const recorded = kept.map(({ char }) => char).join('');
      const merged = merge(...sides);
      text.verify(merged);
      const result = text.read(merged);
      const byLines = diff3(linesOf(strings[1]), linesOf(strings[0]), linesOf(strings[2]));
      counts.merges++;
      counts.asRecorded += Number(result === recorded);
      counts.sameCharacters += Number(result === recorded || sorted(result) === sorted(recorded));
      if (!byLines.conflict) {
        counts.clean++;
        const restored = text.read(merge(...strings.map(text.from)));
        if (![result, restored].every((one) => one === byLines.result.join(''))) different.push(from);
      }
      start = all.reduce((string, { char, deletedBy }) => (deletedBy === undefined ? string + char : string), '');
    }
    console.log(name, size, JSON.stringify(counts));
    expect(counts.clean).toBeGreaterThan(0);
    expect(different).toEqual([]);
  });
}
