import { createServer } from 'vite';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { launch } from './chromium.js';

let browser;
let server;
let context;
let page;
let complaints;
let now;

beforeAll(async () => {
  server = await createServer({ root: 'examples/editor', logLevel: 'error', server: { host: '127.0.0.1', port: 0 } });
  await server.listen();
  browser = await launch();
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

async function open() {
  const tab = await context.newPage();
  tab.on('pageerror', (error) => complaints.push(error.message));
  tab.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  await tab.goto(server.resolvedUrls.local[0]);
  await tab.locator('.cm-focused').waitFor();
  return tab;
}

/** The clock moves only here, so grouping does not depend on how fast this machine types. */
function pause(milliseconds) {
  now += milliseconds;
  return context.clock.setFixedTime(now);
}

beforeEach(async () => {
  context = await browser.newContext({ viewport: { width: 1200, height: 620 } });
  complaints = [];
  now = Date.UTC(2026, 0, 5, 9, 30);
  await pause(0);
  page = await open();
});
afterEach(async () => {
  await context.close();
  expect(complaints).toEqual([]);
});

const soon = (read) => expect.poll(read, { timeout: 10_000 });
const text = (selector) => soon(() => page.locator(selector).textContent());
const lastLine = (tab = page) => soon(() => tab.locator('.cm-line').last().textContent());
const selected = () => soon(() => page.evaluate(() => getSelection().toString()));
const steps = () => soon(() => page.locator('.summary').allTextContents());
const type = (words) => page.keyboard.type(words);
const pick = (name) => page.getByRole('button', { name }).click();

async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

test('a step is a run of typing or of deleting, and ends at a pause or a moved cursor', async () => {
  await type('one two');
  await pause(2000);
  await type(' three');
  await press('Backspace', 'Backspace', 'Home');
  await type('<b>');
  await press('End');
  await type('!');
  await steps().toEqual(['!', '<b>', 'ee', ' three', 'one two', 'Start']);
  await press('Control+z', 'Control+z', 'Control+z');
  await lastLine().toBe('one two three');
  await pick('Undo');
  await lastLine().toBe('one two');
  await press('Control+Shift+Z', 'Control+y');
  await lastLine().toBe('one two thr');
});

test('undo restores the selection from before the step, and redo the one after it', async () => {
  await type('red green');
  await press('Control+Shift+ArrowLeft');
  await type('blue');
  await steps().toEqual(['greenblue', 'red green', 'Start']);
  await press('Control+Home', 'Control+z');
  await lastLine().toBe('red green');
  await selected().toBe('green');
  await press('Control+y');
  await text('#position').toBe('Line 7, column 9');
  await type('!');
  await lastLine().toBe('red blue!');
});

test('an edit in several places at once is undone exactly', async () => {
  const lines = () => page.locator('.cm-line').allTextContents();
  const before = await lines();
  await press('Control+a', 'Control+]');
  await soon(lines).toContain(`  ${before[4]}`);
  await press('Control+z');
  await soon(lines).toEqual(before);
});

test('branches are drawn and can be clicked, and all of it survives a reload', async () => {
  async function write(...phrases) {
    for (const phrase of phrases) {
      await pause(60_000);
      await type(phrase);
    }
  }
  await write('It was ', 'a dark ', 'and stormy night.');
  await press('Control+z');
  await write('morning.');
  await press('Control+z', 'Control+z');
  await write('the best of times, ', 'it was the worst of times.');
  await press('Control+z');
  await write('or so they said.');
  await pick('stormy');
  await lastLine().toBe('It was a dark and stormy night.');
  await pick('worst');
  await press('Control+Shift+ArrowLeft', 'Control+Shift+ArrowLeft');
  await selected().toBe('times.');
  const lanes = () => page.locator('#tree li').evaluateAll((rows) => rows.map((row) => row.style.cssText));
  const drawn = await lanes();
  expect(new Set(drawn).size).toBe(3);

  await text('#saved').toBe('Saved');
  await page.reload();
  await lastLine().toBe('It was the best of times, it was the worst of times.');
  await selected().toBe('times.');
  await text('[aria-current=true] .summary').toBe('it was the worst of times.');
  expect(await lanes()).toEqual(drawn);
  if (process.env.EDITOR_SCREENSHOT) await page.screenshot({ path: process.env.EDITOR_SCREENSHOT });
  await page.setViewportSize({ width: 360, height: 720 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await pick('morning');
  await lastLine().toBe('It was a dark morning.');
  await press('Control+z');
  await lastLine().toBe('It was a dark ');
});

test('a second tab follows the first', async () => {
  await text('#saved').toBe('Saved');
  const other = await open();
  await page.bringToFront();
  await type('shared');
  await lastLine(other).toBe('shared');
});

test('a document that cannot be opened is reported and kept', async () => {
  await type('precious');
  await text('#saved').toBe('Saved');
  await page.addInitScript(() => {
    if (location.search === '') return;
    indexedDB.open = () => {
      throw new Error('The disk is busy.');
    };
  });
  await page.goto(`${page.url()}?broken`);
  await text('[role=alert]').toMatch(/could not be opened/);
  await type('other');
  await text('#saved').toBe('Not saved');
  await page.goto(server.resolvedUrls.local[0]);
  await lastLine().toBe('precious');
});
