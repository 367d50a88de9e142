import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launch } from './chromium.js';

const ISOLATION = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
const SCRIPTS = /^\/(dist|tests\/tools\/threads|tests\/browser)\/[\w-]+\.js$/;

const server = createServer(async ({ url }, response) => {
  const isScript = SCRIPTS.test(url);
  response.writeHead(200, {
    'Content-Type': isScript ? 'text/javascript' : 'text/html',
    ...(url !== '/plain' && ISOLATION),
  });
  response.end(
    isScript
      ? await readFile(`.${url}`)
      : '<!doctype html><script type="module" src="/tests/browser/writer.js"></script>',
  );
});
let browser;

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  browser = await launch();
});
afterAll(async () => {
  await browser?.close();
  server.close();
});

async function stressOn(path) {
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}${path}`);
  return page.evaluate(() => globalThis.stress());
}

test('Web Workers that never yield see only whole versions, and disconnect frees what they held', async () => {
  expect(await stressOn('/isolated')).toEqual({ verdicts: ['sound', 'sound'], leaked: 0 });
});

test('a page that is not isolated is told which headers to send', async () => {
  await expect(stressOn('/plain')).rejects.toThrow(/Cross-Origin-Opener-Policy: same-origin/);
});
