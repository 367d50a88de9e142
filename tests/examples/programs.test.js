import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { randomInts, range } from '../support/helpers.js';

const run = (...input) => spawnSync(process.execPath, input, { encoding: 'utf8' });

test.each([
  [
    'job-queue',
    /After running report: +email \(2\), deploy \(3\), backup \(5\)\n.*unchanged: +email \(2\), backup \(5\), report \(8\)/,
  ],
  [
    'scheduler',
    /^tick 2: heartbeat\ntick 4: flush\ntick 4: heartbeat\ntick 5: timeout\nwaiting after tick 1: heartbeat at 2, timeout at 3/,
  ],
  ['dijkstra', /Both ways agree/],
])('%s runs', (name, output) => {
  expect(run(`examples/${name}.js`)).toMatchObject({ status: 0, stdout: expect.stringMatching(output) });
});

describe('replay', () => {
  const folder = mkdtempSync(join(tmpdir(), 'evertreap-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  function replay(content) {
    const path = join(folder, content === undefined ? 'absent' : 'trace');
    if (content !== undefined) writeFileSync(path, content);
    return run('--expose-gc', 'examples/replay/main.js', path);
  }
  const at = (second, ...patches) => ({ time: `2026-01-01T00:00:0${second}Z`, patches });
  const txns = [at(0, [0, 0, '😀ello']), at(1, [5, 0, ' you'], [0, 1, 'H']), at(9, [6, 3, 'all'])];
  const trace = (changes) => JSON.stringify({ startContent: '', endContent: 'Hello all', txns, ...changes });

  test.each([
    ['gzipped', gzipSync(trace())],
    ['plain', trace()],
    ['UTF-16', Buffer.from(`\ufeff${trace()}`, 'utf16le')],
  ])('checks a %s recording', (_, content) => {
    expect(replay(content)).toMatchObject({ status: 0, stdout: expect.stringMatching(/ok +2 undos[\s\S]*4 versions/) });
  });

  test('counts code points through a long recording full of emoji', () => {
    const random = randomInts(1);
    const letters = [];
    const patches = range(3000, (i) => {
      const position = random(letters.length + 1);
      const deleted = Math.min(i % 500 ? random(2) : 1500, letters.length - position);
      const inserted = ['a', '😀', 'é\r\n😁'][random(3)].repeat(i % 100 ? 1 : 400);
      letters.splice(position, deleted, ...inserted);
      return [position, deleted, inserted];
    });
    const { status, stdout } = replay(
      trace({ txns: patches.map((patch) => at(0, patch)), endContent: letters.join('') }),
    );
    expect([status, stdout]).toEqual([0, expect.stringMatching(/ok +200 old versions/)]);
  });

  test('fails when the final text differs', () => {
    expect(replay(trace({ endContent: 'Hello' }))).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^FAILED/),
    });
  });

  test.each([
    [/cannot be read/, undefined],
    [/gzip data is damaged/, gzipSync(trace()).subarray(0, 30)],
    [/not JSON/, 'hello'],
    [/must hold/, 'null'],
    [/txns\[0\].time/, trace({ txns: [{ time: 'noon', patches: [] }] })],
    [/txns\[0\] has a patch/, trace({ txns: [at(0, [0, 'x'])] })],
    [/txns\[0\] reaches past the end/, trace({ txns: [at(0, [3, 0, 'x'])] })],
  ])('says %s', (message, content) => {
    const { status, stderr } = replay(content);
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(stderr).toMatch(/^Cannot replay [^\n]*\n$/);
  });
});
