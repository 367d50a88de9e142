import { spawnSync } from 'node:child_process';
import { ClassicLevel } from 'classic-level';
import { expect, test } from 'vitest';
import { openMail } from '../../examples/durable-queue/jobs.js';
import { temporaryFile } from '../saving/jobs/support.js';
import { importRelease } from '../support/releases.js';

test('the durable queue example finishes the jobs that it saved with 0.2.0, and keeps their outcomes', async () => {
  const { createHandle } = await importRelease('0.2.0');
  const { createQueue } = await importRelease('0.2.0', 'queue');
  const { levelBackend, openStorage } = await importRelease('0.2.0', 'storage');
  const folder = temporaryFile('level');
  const db = new ClassicLevel(folder);
  const queue = createQueue();
  const push = (waiting, id) => queue.push(waiting, { payload: `${id}@example.com`, attempts: 1 }, Date.now(), id);
  await (await openStorage(levelBackend(db))).save({
    waiting: ['user1', 'nobody2'].reduce(push, null),
    outcomes: createHandle().from(Object.entries({ user3: 'done', nobody4: 'failed' })),
  });
  await db.close();

  const run = () => spawnSync(process.execPath, ['examples/durable-queue/worker.js', folder], { encoding: 'utf8' });
  expect(run()).toMatchObject({ status: 0, stdout: expect.stringContaining('done user1') });
  expect(run()).toMatchObject({ status: 0, stdout: '' });
  const mail = await openMail(folder);
  const outcomes = await mail.outcomes();
  await mail.close();
  expect(outcomes.map(({ key, value }) => `${key} ${value}`)).toEqual([
    'nobody2 failed',
    'nobody4 failed',
    'user1 done',
    'user3 done',
  ]);
});
