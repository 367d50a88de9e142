import { describe, expect, test } from 'vitest';
import { checks } from '../saving/storage/conformance.js';
import { servePage } from './serve.js';

const SCRIPTS = /^\/(dist|tests\/saving\/storage|tests\/browser)\/[\w-]+\.js$/;

const site = servePage({ entry: '/tests/browser/storage-page.js', scripts: SCRIPTS });

async function openTab(context) {
  const page = await context.newPage();
  await page.goto(`${site.origin}/`);
  return page;
}

describe.each(['IndexedDB', 'localStorage'])('%s', (kind) => {
  test('keeps the contract', async () => {
    const page = await openTab(await site.browser.newContext());
    await page.evaluate((input) => globalThis.verify(input), kind);
    await page.context().close();
  });

  test.each(Object.keys(checks))('%s', async (name) => {
    const page = await openTab(await site.browser.newContext());
    await page.evaluate((input) => globalThis.check(...input), [kind, name]);
    await page.context().close();
  });

  test("a tab takes in another's saves", async () => {
    const context = await site.browser.newContext();
    const tabs = [await openTab(context), await openTab(context)];
    await tabs[1].evaluate((input) => globalThis.start(input).then(() => globalThis.edit(-1, 0)), kind);
    await tabs[0].evaluate((input) => globalThis.start(input).then(() => globalThis.edit(0, 5)), kind);
    await tabs[1].waitForFunction(() => globalThis.size() === 5, null, { polling: 20 });
    await context.close();
  });
});

test('two tabs edit at once, through compactions, and lose nothing', async () => {
  const context = await site.browser.newContext();
  const tabs = [await openTab(context), await openTab(context)];
  await Promise.all(tabs.map((tab) => tab.evaluate(() => globalThis.start('IndexedDB'))));
  const compactions = await Promise.all(
    tabs.map((tab, i) => tab.evaluate((from) => globalThis.edit(from, 150), 1000 * i)),
  );
  expect(compactions[0] + compactions[1]).toBeGreaterThan(2);
  for (const tab of tabs) await tab.waitForFunction(() => globalThis.size() === 300, null, { polling: 20 });
  await tabs[0].reload();
  expect(await tabs[0].evaluate(() => globalThis.start('IndexedDB').then(globalThis.size))).toBe(300);
});

test('an edit made just before a reload is saved while the page is fetched', async () => {
  const page = await openTab(await site.browser.newContext());
  await page.route(`${site.origin}/`, (route) => setTimeout(() => route.continue(), 1000));
  await page.evaluate(() => globalThis.start('IndexedDB', 60_000).then(() => globalThis.add(1)));
  await page.reload();
  expect(await page.evaluate(() => globalThis.start('IndexedDB').then(globalThis.size))).toBe(1);
});

test('an open storage lets its database be deleted, and then saves the whole state again', async () => {
  const page = await openTab(await site.browser.newContext());
  await page.evaluate(async () => {
    await globalThis.start('IndexedDB');
    await globalThis.edit(0, 40);
    await new Promise((onsuccess) => Object.assign(indexedDB.deleteDatabase('test'), { onsuccess }));
    await globalThis.edit(40, 1);
  });
  await page.reload();
  expect(await page.evaluate(() => globalThis.start('IndexedDB').then(globalThis.size))).toBe(41);
});

test('a save goes through after the connection was closed without an event', async () => {
  const page = await openTab(await site.browser.newContext());
  const loaded = await page.evaluate(async () => {
    const { transaction } = IDBDatabase.prototype;
    let connection;
    IDBDatabase.prototype.transaction = function (...parameters) {
      connection = this;
      return transaction.apply(this, parameters);
    };
    const storage = await globalThis.openDatabase();
    await storage.save('before');
    connection.close();
    await storage.save('after');
    return (await globalThis.openDatabase()).load();
  });
  expect(loaded).toBe('after');
});

test('a site that is over its quota keeps its state, and can clear it', async () => {
  const page = await openTab(await site.browser.newContext());
  const devTools = await page.context().newCDPSession(page);
  const setQuota = (quotaSize) => devTools.send('Storage.overrideQuotaForOrigin', { origin: site.origin, quotaSize });
  // Chromium asks for the quota again only when a write exceeds the room that it last found.
  await setQuota(500_000);
  const storage = await page.evaluateHandle(() => globalThis.openDatabase());
  await storage.evaluate(({ save }) => save('small'));
  await setQuota(1);
  const failure = await storage.evaluate(({ save }) => save('x'.repeat(2_000_000)).catch(({ name }) => name));
  expect([failure, await storage.evaluate(({ load }) => load())]).toEqual(['QuotaExceededError', 'small']);
  expect(await storage.evaluate(({ clear, load }) => clear().then(load))).toBeUndefined();
});

test('a database that holds other data is refused', async () => {
  const page = await openTab(await site.browser.newContext());
  await page.evaluate(() =>
    new Promise((onsuccess) => Object.assign(indexedDB.open('test'), { onsuccess })).then(() => {}),
  );
  await expect(page.evaluate(() => globalThis.start('IndexedDB'))).rejects.toThrow(/holds other data/);
});
