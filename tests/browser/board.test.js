import { createServer } from 'vite';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { launch } from './chromium.js';

let browser;
let server;
let page;
let complaints;

beforeAll(async () => {
  // The development server, so that StrictMode and Redux's checks are on.
  server = await createServer({ root: 'examples/board', logLevel: 'error', server: { host: '127.0.0.1', port: 0 } });
  await server.listen();
  browser = await launch();
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1200, height: 720 } });
  complaints = [];
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  await page.goto(server.resolvedUrls.local[0]);
  await page.locator('#list:focus').waitFor();
});
afterEach(async () => {
  await page.close();
  expect(complaints).toEqual([]);
});

const text = (selector) => expect.poll(() => page.locator(selector).innerText(), { timeout: 10_000 });
const selectedRow = () => text('[aria-selected=true]');
const changes = () => expect.poll(() => page.locator('.versions li b').allInnerTexts(), { timeout: 10_000 });

async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

async function enter(opener, words) {
  await press(opener);
  await page.keyboard.type(words);
  await press('Enter');
}

test('holds 100,000 tasks, renders a screenful, and reaches both ends by keyboard', async () => {
  await text('[role=status]').toBe('100,000 tasks');
  await press('End');
  await selectedRow().toMatch(/^100,000\s+Low/);
  expect(await page.locator('.row').count()).toBeLessThan(50);
  await press('ArrowDown', 'ArrowUp');
  await selectedRow().toMatch(/^99,999/);
  await press('Home');
  await selectedRow().toMatch(/^1\s+Urgent/);
  await page.locator('#list').evaluate((list) => list.scrollTo(0, list.scrollHeight / 2));
  await text('#row-50000').toMatch(/^50,001/);
});

test('adds, edits, reprioritises and does the next task; undoes and redoes; and survives a reload', async () => {
  await enter('n', 'Water the plants');
  await selectedRow().toMatch(/High\s+Water the plants\s+#100001/);
  await press('ArrowDown', '1');
  await selectedRow().toMatch(/^1\s+Urgent/);
  await press('ArrowDown', 'ArrowDown');
  await enter('Enter', 'Write the release notes');
  await selectedRow().toContain('Write the release notes');
  await press('Home', 'ArrowDown', 'Delete', 'd');
  await text('[role=status]').toBe('99,999 tasks');
  await text('.next').toBe('Write the release notes');

  await press('Control+z', 'Control+z', 'Control+Shift+z');
  await text('.versions h2').toBe('Version 4 of 5');
  await changes().toEqual(['Moved', 'Done', 'Renamed', 'Added']);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

  const rows = await page.locator('.title').allInnerTexts();
  await page.reload();
  await text('.versions h2').toBe('Version 4 of 5');
  expect(await page.locator('.title').allInnerTexts()).toEqual(rows);
  await press('Control+y');
  await text('[role=status]').toBe('99,999 tasks');
});

test('the slider travels, and shows what changed', async () => {
  await press('d', '4');
  await page.getByRole('slider').press('Home');
  await text('.versions ul').toBe('Nothing has changed.');
  await press('ArrowRight');
  await changes().toEqual(['Done']);
  await press('ArrowRight');
  await page.getByLabel('Changes to show').selectOption('Changes in this version');
  await text('.versions ul').toMatch(/^Moved\s.*Urgent → Low$/);
});

test('Escape drops an edit, and a click elsewhere keeps it, as text', async () => {
  await press('Enter', 'x', 'Escape');
  await text('.versions h2').toBe('Version 0 of 0');
  await press('Enter');
  await page.keyboard.type('<b>y</b>');
  await page.locator('#row-3').click();
  await text('#row-0 .title').toBe('<b>y</b>');
  await selectedRow().toMatch(/^4\s/);
});

test('damaged storage is reported and kept', async () => {
  await page.evaluate(() => localStorage.setItem('evertreap-board', 'evertreap:1:5'));
  await page.reload();
  await text('[role=alert]').toMatch(/could not be opened/);
  await press('d');
  expect(await page.evaluate(() => localStorage.getItem('evertreap-board-damaged'))).toBe('evertreap:1:5');
});
