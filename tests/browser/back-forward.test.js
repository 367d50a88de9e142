import { expect, test } from 'vitest';
import { servePage } from './serve.js';

const site = servePage({
  entry: '/tests/browser/storage-page.js',
  scripts: /^\/(dist|tests\/saving\/storage|tests\/browser)\/[\w-]+\.js$/,
  launchOptions: { ignoreDefaultArgs: ['--disable-back-forward-cache'] },
});

test('a page stays in the back-forward cache through its own save and those of others, and then catches up', async () => {
  const context = await site.browser.newContext();
  const [page, other] = [await context.newPage(), await context.newPage()];
  await Promise.all([page, other].map((tab) => tab.goto(`${site.origin}/`)));
  await other.evaluate(() => globalThis.start('IndexedDB'));
  await page.evaluate(async () => {
    await globalThis.start('IndexedDB', 60_000);
    await globalThis.edit(0, 1);
    globalThis.add(1);
    addEventListener('pageshow', async ({ persisted }) => {
      while (globalThis.size() < 5) await new Promise((resolve) => setTimeout(resolve, 20));
      await globalThis.edit(persisted ? 100 : 0, 1);
    });
  });
  // The next page comes slowly, so that the save on leaving is over when this one is put away.
  await page.route(`${site.origin}/next`, (route) => setTimeout(() => route.continue(), 500));
  await page.goto(`${site.origin}/next`);
  await other.waitForFunction(() => globalThis.size() === 2, null, { polling: 20 });
  await other.evaluate(() => globalThis.edit(10, 3));
  await page.evaluate(() => history.back());
  // Only the page that was kept still has the listener that adds the sixth key.
  await other.waitForFunction(() => globalThis.size() === 6, null, { polling: 20, timeout: 20_000 });
  expect(await other.evaluate(() => globalThis.size())).toBe(6);
});
