import { readFileSync } from 'node:fs';
import { createServer } from 'vite';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { randomInts } from '../support/helpers.js';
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

test('several cursors type as one step, and undo and redo bring them all back', async () => {
  const lines = () => soon(async () => (await page.locator('.cm-line').allTextContents()).slice(-3));
  await type('ab\ncd\nef');
  await pause(2000);
  await press('Control+Alt+ArrowUp', 'Control+Alt+ArrowUp');
  await type('12');
  await lines().toEqual(['ab12', 'cd12', 'ef12']);
  await press('Escape', 'Control+Home', 'Control+z');
  await lines().toEqual(['ab', 'cd', 'ef']);
  await soon(() => page.locator('.cm-cursor').count()).toBe(3);
  await press('Control+y');
  await type('!');
  await lines().toEqual(['ab12!', 'cd12!', 'ef12!']);
});

test('a slow composition is one step', async () => {
  const input = await context.newCDPSession(page);
  await type('go ');
  for (const composed of ['n', 'に', 'にh', 'にほ', 'にほん']) {
    await pause(5000);
    const end = composed.length;
    await input.send('Input.imeSetComposition', { text: composed, selectionStart: end, selectionEnd: end });
    await lastLine().toBe(`go ${composed}`);
  }
  await pause(5000);
  await input.send('Input.insertText', { text: '日本' });
  await steps().toEqual(['日本', 'go ', 'Start']);
  await pick('Undo');
  await lastLine().toBe('go ');
});

test("the browser's own undo and redo move in the tree", async () => {
  const send = (inputType) =>
    page
      .locator('.cm-content')
      .evaluate(
        (content, type) =>
          content.dispatchEvent(new InputEvent('beforeinput', { inputType: type, bubbles: true, cancelable: true })),
        inputType,
      );
  await type('menu');
  expect(await send('historyUndo')).toBe(false);
  await text('[aria-current=true] .summary').toBe('Start');
  expect(await send('historyUndo')).toBe(false);
  await send('historyRedo');
  await lastLine().toBe('menu');
});

test('what the example of 0.2.0 saved opens with its branches and its selection', async () => {
  const saved = JSON.parse(readFileSync('tests/fixtures/editor-example-1.json', 'utf8'));
  await text('#saved').toBe('Saved');
  await page.route('**/blank', (route) =>
    route.fulfill({ contentType: 'text/html', body: '<link rel=icon href=data:,>' }),
  );
  await page.goto(`${page.url()}blank`);
  await page.evaluate(async ({ name, version, store, records }) => {
    const finished = (request) => new Promise((resolve) => request.addEventListener('success', resolve));
    await finished(indexedDB.deleteDatabase(name));
    const opening = indexedDB.open(name, version);
    opening.onupgradeneeded = () => {
      const created = opening.result.createObjectStore(store);
      for (const [key, value] of records) created.put(value, key);
    };
    await finished(opening);
    opening.result.close();
  }, saved);
  page = await open();
  await lastLine().toBe('It was a bright day');
  await selected().toBe('day');
  await steps().toEqual([' in April.', 'a bright day', 'a dark night.', 'It was ', 'Start']);
  await press('Control+y');
  await lastLine().toBe('It was a bright day in April.');
  await pick('dark');
  await type('!');
  await text('#saved').toBe('Saved');
  await page.reload();
  await lastLine().toBe('It was a dark night.!');
  await press('Control+z', 'Control+z');
  await lastLine().toBe('It was ');
});

/** In the page: notes what its user typed and deleted, and whether the other tab's changes ever displaced the cursor. */
function watchEdits({ EditorView }, { StateEffect, Transaction }) {
  const view = EditorView.findFromDOM(document.querySelector('.cm-editor'));
  const log = { typed: '', deleted: '', received: 0, displaced: [] };
  function note(tr) {
    if (!tr.annotation(Transaction.remote)) {
      return tr.changes.iterChanges((from, to, _at, _end, inserted) => {
        log.deleted += tr.startState.sliceDoc(from, to);
        log.typed += inserted;
      });
    }
    log.received += Number(tr.docChanged);
    const sides = ({ doc, selection: { main } }) => [doc.sliceString(0, main.head), doc.sliceString(main.head)];
    const [before, after] = [sides(tr.startState), sides(tr.state)];
    if (before.some((side, i) => [...side].some((letter) => after[1 - i].includes(letter))))
      log.displaced.push({ before, after });
  }
  const listener = EditorView.updateListener.of(({ transactions }) => transactions.forEach(note));
  view.dispatch({ effects: StateEffect.appendConfig.of(listener) });
  window.report = () => ({ ...log, text: view.state.doc.toString() });
}

test('two tabs that edit at once end equal, with no edit lost and each cursor in its place', async () => {
  await press('Control+a', 'Delete');
  await text('#saved').toBe('Saved');
  const tabs = [page, await open()];
  const modules = "Promise.all([import('/@id/@codemirror/view'), import('/@id/@codemirror/state')])";
  for (const tab of tabs) await tab.evaluate(`${modules}.then((loaded) => (${watchEdits})(...loaded))`);

  const KEYS = ['Backspace', 'Delete', 'ArrowLeft', 'ArrowLeft', 'ArrowRight', 'Home', 'Control+End', 'Control+Home'];
  async function edit({ keyboard }, index) {
    const random = randomInts(index + 1);
    for (let step = 0; step < 300; step++) {
      // No letter is typed twice, so each can be followed.
      if (random(3)) await keyboard.insertText(String.fromCharCode(0x4e00 + 2 * step + index));
      else await keyboard.press(KEYS[random(KEYS.length)]);
      await new Promise((resolve) => setTimeout(resolve, random(25)));
    }
  }
  await Promise.all(tabs.map(edit));

  const reports = () => Promise.all(tabs.map((tab) => tab.evaluate('report()')));
  const [first, second] = await reports();
  const deleted = first.deleted + second.deleted;
  const kept = [...(first.typed + second.typed)].filter((letter) => !deleted.includes(letter)).sort();
  expect(kept.length).toBeGreaterThan(300);
  await soon(async () => (await reports()).map((report) => [...report.text].sort())).toEqual([kept, kept]);
  for (const tab of tabs) await soon(() => tab.locator('#saved').textContent()).toBe('Saved');
  await soon(async () => new Set((await reports()).map((report) => report.text)).size).toBe(1);
  for (const { received, displaced } of await reports()) expect([received > 5, displaced]).toEqual([true, []]);
  await page.reload();
  await lastLine().toBe((await tabs[1].evaluate('report()')).text);
});
