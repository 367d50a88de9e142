import { expect, test } from 'vitest';
import { servePage } from './serve.js';

const ISOLATION = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
const SCRIPTS = /^\/(dist|tests\/tools\/threads|tests\/browser)\/[\w-]+\.js$/;

const site = servePage({
  entry: '/tests/browser/writer.js',
  scripts: SCRIPTS,
  headersFor: (url) => (url === '/plain' ? {} : ISOLATION),
});

async function stressOn(path) {
  const page = await site.browser.newPage();
  await page.goto(`${site.origin}${path}`);
  return page.evaluate(() => globalThis.stress());
}

test('Web Workers that never yield see only whole versions, and disconnect frees what they held', async () => {
  expect(await stressOn('/isolated')).toEqual({ verdicts: ['sound', 'sound'], leaked: 0 });
});

test('a page that is not isolated is told which headers to send', async () => {
  await expect(stressOn('/plain')).rejects.toThrow(/Cross-Origin-Opener-Policy: same-origin/);
});
