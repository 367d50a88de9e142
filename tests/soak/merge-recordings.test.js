/**
 * Real keystrokes, from Joseph Gentle's editing-traces (CC BY 4.0). A stretch of a recording is split between two
 * writers, who start from the same text and do not see each other. Skipped without the recordings.
 */
import { existsSync } from 'node:fs';
import { createMerge } from 'evertreap/merge';
import * as text from 'evertreap/text';
import { merge as diff3 } from 'node-diff3';
import { expect, test } from 'vitest';
import { readTrace } from '../../examples/replay/trace.js';

const STRETCHES = 25;
const merge = createMerge();
const linesOf = (string) => string.match(/[^\n]*\n|[^\n]+/g) ?? [];
const splice = (old, [at, deleted, inserted]) => text.splice(old, at, deleted, inserted);

/** What the patches do to `start`, as `[at, deleted, inserted]` in its own offsets, last first. */
function netEdits(start, patches) {
  // A number stands for the character of `start` at that offset.
  const cells = Array.from({ length: start.length + 1 }, (_, offset) => offset);
  for (const [at, deleted, inserted] of patches) cells.splice(at, deleted, ...inserted);
  const edits = [];
  let [reached, inserted] = [0, ''];
  for (const cell of cells) {
    if (typeof cell === 'string') inserted += cell;
    else {
      if (cell > reached || inserted !== '') edits.unshift([reached, cell - reached, inserted]);
      [reached, inserted] = [cell + 1, ''];
    }
  }
  return edits;
}

/** The writer changes at every edit, or at every one that is more than a line from the last. */
function split(start, edits, linesApart) {
  const shares = [[], []];
  let writer = 0;
  edits.forEach((edit, i) => {
    if (i > 0 && start.slice(edit[0] + edit[1], edits[i - 1][0]).split('\n').length > linesApart) writer = 1 - writer;
    shares[writer].push(edit);
  });
  return shares;
}

for (const name of ['sveltecomponent', 'clownschool_flat', 'json-crdt-patch']) {
  const path = `${process.env.RECORDINGS ?? '../shared/data'}/${name}.json.gz`;

  test.skipIf(!existsSync(path))(`${name} merges as diff3 does, wherever that finds no conflict`, () => {
    const { startContent, txns } = readTrace(path);
    // Positions count code points, so each must be one code unit.
    const patches = txns
      .flatMap((txn) => txn.patches)
      .map(([at, cut, typed]) => [at, cut, typed.replace(/[^\0-\uffff]/gu, '?')]);
    const step = Math.floor(patches.length / STRETCHES);
    const counts = { merges: 0, asRecorded: 0, clean: 0 };
    const different = [];
    let base = text.from(startContent);
    for (let from = 0; from + step <= patches.length; from += step) {
      const start = text.read(base);
      for (const length of [100, 300, step]) {
        const edits = netEdits(start, patches.slice(from, from + length));
        for (const linesApart of [0, 2]) {
          const shares = split(start, edits, linesApart);
          if (shares[1].length === 0) continue;
          const sides = [base, ...shares.map((share) => share.reduce(splice, base))];
          const strings = sides.map((side) => text.read(side));
          const results = [merge(...sides), merge(...strings.map(text.from))];
          results.forEach(text.verify);
          counts.merges++;
          counts.asRecorded += Number(text.equals(results[0], edits.reduce(splice, base)));
          const byLines = diff3(linesOf(strings[1]), linesOf(start), linesOf(strings[2]));
          if (byLines.conflict) continue;
          counts.clean++;
          if (results.some((result) => text.read(result) !== byLines.result.join('')))
            different.push([from, length, linesApart]);
        }
      }
      base = patches.slice(from, from + step).reduce(splice, base);
    }
    console.log(name, counts);
    expect(counts.clean).toBeGreaterThan(10);
    expect(different).toEqual([]);
  });
}
