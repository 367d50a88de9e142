import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

test('a worker is killed mid-run, and the next finishes every job that it accepted', () => {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['examples/durable-queue/main.js'], {
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout.trim().split('\n')).toEqual([
    expect.stringMatching(/SIGKILL: [1-9]\d accepted/),
    expect.stringMatching(/status 0: \d+ accepted, [1-9]\d* done, [1-9]\d* postponed/),
    '57 done, 0 lost. Given up on: nobody27, nobody47, nobody7.',
  ]);
});
