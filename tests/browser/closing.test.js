import { describe, expect, test } from 'vitest';
import { servePage } from './serve.js';

const site = servePage({ entry: '/tests/browser/closing-page.js', scripts: /^\/(dist|tests\/browser)\/[\w-]+\.js$/ });

/** Opens a tab, and expects it to show `count` clicks. A tab that is still closing may hand them over a moment later. */
async function openTab(context, kind, count = 0) {
  const page = await context.newPage();
  await page.goto(`${site.origin}/`);
  await page.evaluate((name) => globalThis.start(name), kind);
  const counts = () => page.evaluate(() => globalThis.counts());
  await expect.poll(counts, { timeout: 10_000 }).toEqual([count, count]);
  return page;
}

const ways = {
  closed: (page) => page.close(),
  reloaded: (page) => page.reload(),
  left: (page) => page.goto('about:blank'),
};

describe.each(['IndexedDB', 'localStorage'])('%s', (kind) => {
  test.each(Object.keys(ways))('an edit made just before a tab is %s is there on the next start, once', async (way) => {
    const context = await site.browser.newContext();
    for (let n = 0; n < 4; n++) {
      const page = await openTab(context, kind, n);
      await page.evaluate(() => globalThis.click());
      await ways[way](page);
    }
    await context.close();
  });
});

test('so is an edit of a large state, made while an earlier one is being saved', async () => {
  const context = await site.browser.newContext();
  const page = await openTab(context, 'IndexedDB');
  await page.evaluate(async () => {
    globalThis.click(50_000);
    await globalThis.saving.flush();
    // A transaction that never ends keeps the next write waiting.
    const { target } = await new Promise((onsuccess) => Object.assign(indexedDB.open('test'), { onsuccess }));
    const records = target.result.transaction('evertreap', 'readwrite').objectStore('evertreap');
    const spin = () => Object.assign(records.get('head'), { onsuccess: spin });
    spin();
    globalThis.click();
    globalThis.saving.flush();
  });
  await page.evaluate(() => globalThis.click());
  await page.close();
  await openTab(context, 'IndexedDB', 50_002);
  await context.close();
});

test('a tab that stays open saves what the closed one left', async () => {
  const context = await site.browser.newContext();
  const [open, closing] = [await openTab(context, 'IndexedDB'), await openTab(context, 'IndexedDB')];
  await closing.evaluate(() => globalThis.click());
  await closing.close();
  await open.waitForFunction(() => globalThis.counts()[0] === 1 && localStorage.length === 0, null, { polling: 20 });
  await openTab(context, 'IndexedDB', 1);
  await context.close();
});
