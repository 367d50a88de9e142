import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { startPostgres } from './server.js';

test('the queue guide runs on PostgreSQL once its one line is changed', async () => {
  const guide = readFileSync('docs/guides/queue.md', 'utf8');
  const [, removed, added] = /```diff\n-(.+)\n\+(.+)\n```/.exec(guide);
  // Inside the package, so that a sample can import it by name.
  const folder = mkdtempSync('.samples-');
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [, name, code] of guide.matchAll(/```ts\n\/\/ (\w+)\.ts\n(.*?)```/gs)) {
    writeFileSync(join(folder, `${name}.js`), transformSync(code.replace(removed, added), { loader: 'ts' }).code);
  }
  const server = await startPostgres();
  onTestFinished(server.remove);
  const { hostname, port, username, pathname } = new URL(await server.createDatabase());
  const env = { PGHOST: hostname, PGPORT: port, PGUSER: username, PGDATABASE: pathname.slice(1) };
  const run = (name) => spawnSync(process.execPath, [name], { cwd: folder, env, encoding: 'utf8', timeout: 60_000 });

  expect(readFileSync(join(folder, 'backend.js'), 'utf8')).toContain('postgresBackend(');
  expect(run('add.js')).toMatchObject({ status: 0, stderr: '' });
  const { status, stdout } = run('work.js');
  expect([status, stdout.match(/\w+(?=@)/g).sort()]).toEqual([0, ['ada', 'bob', 'busy']]);
});
