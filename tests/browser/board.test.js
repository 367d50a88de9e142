import { createServer } from 'vite';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { launch } from './chromium.js';

let browser;
let server;
let context;
let page;
let complaints;

beforeAll(async () => {
  // The development server, so that StrictMode and Redux's checks are on.
  server = await createServer({ root: 'examples/board', logLevel: 'error', server: { host: '127.0.0.1', port: 0 } });
  await server.listen();
  browser = await launch();
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

async function openTab() {
  const tab = await context.newPage();
  tab.on('pageerror', (error) => complaints.push(error.message));
  tab.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  await tab.goto(server.resolvedUrls.local[0]);
  await tab.locator('#list:focus').waitFor();
  return tab;
}

async function start(oldLog) {
  const origin = new URL(server.resolvedUrls.local[0]).origin;
  const localStorage = oldLog === undefined ? [] : [{ name: 'evertreap-board', value: oldLog }];
  const storageState = { cookies: [], origins: [{ origin, localStorage }] };
  context = await browser.newContext({ viewport: { width: 1280, height: 720 }, storageState });
  complaints = [];
  page = await openTab();
}

afterEach(async () => {
  await context.close();
  expect(complaints).toEqual([]);
});

const text = (selector, tab = page) => expect.poll(() => tab.locator(selector).innerText(), { timeout: 20_000 });
const oldLog = () => page.evaluate(() => localStorage.getItem('evertreap-board'));

async function reload(tab = page) {
  await text('.saving', tab).toBe('Saved');
  await tab.reload();
  await tab.locator('#list:focus').waitFor();
}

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
  await start();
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
  await start();
  await enter('n', 'Water the plants');
  await selectedRow().toMatch(/High\s+Water the plants\s+1 h/);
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
  await reload();
  await text('.versions h2').toBe('Version 4 of 5');
  expect(await page.locator('.title').allInnerTexts()).toEqual(rows);
  await press('Control+y');
  await text('[role=status]').toBe('99,999 tasks');
});

test('the slider travels, and shows what changed', async () => {
  await start();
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
  await start();
  await press('Enter', 'x', 'Escape');
  await text('.versions h2').toBe('Version 0 of 0');
  await press('Enter');
  await page.keyboard.type('<b>y</b>');
  await page.locator('#row-3').click();
  await text('#row-0 .title').toBe('<b>y</b>');
  await selectedRow().toMatch(/^4\s/);
});

test('sorts, filters, searches and totals while the slider is dragged', async () => {
  await start();
  for (const title of ['Zebra b', 'zebra a', 'Zebra c']) await enter('n', title);
  await press('1');
  await page.locator('.by-hours').click();
  await page.locator('.by-hours').click();
  await text('#row-0 .hours').toBe('8 h');
  await text('.sums').toBe('100,003 shown · 380,003 hours');
  await page.locator('.by-id').click();
  await text('#row-1 .id').toBe('#2');
  await page.getByLabel('Search').fill('ZEBRA');
  await text('.sums').toBe('3 shown · 3 hours');
  await page.locator('.by-title').click();
  await text('#row-0 .title').toBe('zebra a');
  await page.getByRole('button', { name: 'High 2' }).click();

  const { x, y, width, height } = await page.getByRole('slider').boundingBox();
  const dragTo = (version) => page.mouse.move(x + 8 + ((width - 16) * version) / 4, y + height / 2);
  await dragTo(4);
  await page.mouse.down();
  for (const [version, count] of [
    [3, 3],
    [1, 1],
    [0, 0],
    [2, 2],
    [4, 2],
  ]) {
    await dragTo(version);
    await text('.versions h2').toBe(`Version ${version} of 4`);
    await text('.sums').toBe(`${count} shown · ${count} hours`);
    await text('.filters .priority-1').toBe(`High ${count}`);
  }
  await page.mouse.up();
});

test('narrows by a tag, a range of hours and each keystroke of a search, and follows undo', async () => {
  await start();
  for (const title of ['Mow #Garden #home', 'Rake #garden']) await enter('n', title);
  await page.getByLabel('Estimate').selectOption('5');
  await page.getByRole('button', { name: '#garden 2' }).click();
  await text('.sums').toBe('2 shown · 6 hours');
  await page.locator('.by-hours').click();
  await page.locator('.by-hours').click();
  await page.getByLabel('From').selectOption('2');
  await text('.sums').toBe('1 shown · 5 hours');
  await page.getByRole('button', { name: 'Undo' }).click();
  await text('.sums').toBe('0 shown · 0 hours');
  await page.getByRole('button', { name: '#garden 0' }).click();
  await page.getByLabel('To', { exact: true }).selectOption('3');
  await text('.sums').toBe('40,000 shown · 100,000 hours');
  await page.getByLabel('Search').pressSequentially('ship the inbox api');
  await text('#row-0').toMatch(/Ship the inbox API.*\s3 h/);
  await page.setViewportSize({ width: 390, height: 800 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test('shows both changes to a task, keeps the keys after "Do next", and fits a phone', async () => {
  await start();
  await enter('Enter', 'Call the bank');
  await press('2');
  await changes().toEqual(['Renamed', 'Moved']);
  expect(
    await page.locator('.renamed').evaluate((label) => {
      const range = document.createRange();
      range.selectNodeContents(label);
      return range.getClientRects().length;
    }),
  ).toBe(1);
  await press('Home');
  await page.getByRole('button', { name: 'Do next' }).click();
  await press('ArrowDown');
  await selectedRow().toMatch(/^2\s/);
  await page.setViewportSize({ width: 390, height: 800 });
  if (process.env.PHONE_SCREENSHOT) await page.screenshot({ path: process.env.PHONE_SCREENSHOT });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

  await page.setViewportSize({ width: 360, height: 600 });
  await page.evaluate(() => scrollTo(0, 0));
  const { x, y, height } = await page.getByRole('button', { name: 'Undo' }).boundingBox();
  expect(y + height).toBeLessThan(600);
  await page.mouse.click(x + 10, y + 10);
  await text('.versions h2').toBe('Version 2 of 3');
});

/** Written by release 0.1's `serialize`: a task was added, then another was finished, and that was undone. */
const OLD_LOG =
  'evertreap:1:179:20881e31:[{"steps":1,"undone":14},[2,10],{"set":3,"removed":8,"nextId":9},[4],{"id":5,"title":6,"priority":7},100001,"Old task",0,[],100002,{"set":11,"removed":12,"nextId":9},[],[13],17,1]';

test('takes over the log of the last release, with its history', async () => {
  await start(OLD_LOG);
  await text('.versions ul').toMatch(/^Added\s+Old task$/);
  expect(await oldLog()).toBe(null);
  await reload();
  await text('.versions h2').toBe('Version 1 of 2');
  await press('Control+y');
  await changes().toEqual(['Done', 'Added']);
});

test('a damaged log is reported and kept', async () => {
  await start('evertreap:1:5');
  await text('[role=alert]').toMatch(/could not be opened/);
  await press('d');
  await text('.saving').toBe('Saved');
  expect(await oldLog()).toBe('evertreap:1:5');
});
