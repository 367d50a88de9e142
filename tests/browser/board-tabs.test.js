/** Two tabs of the board, and two of the app that the app state guide builds. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createServer } from 'vite';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { read } from '../examples/samples.js';
import { randomInts, range } from '../support/helpers.js';
import { launch } from './chromium.js';

let browser;
let context;
let complaints;

beforeAll(async () => {
  browser = await launch();
});
afterAll(() => browser?.close());
afterEach(async () => {
  await context.close();
  expect(complaints).toEqual([]);
});

/** Serves a folder with the development server, so that Redux's checks are on. Gives a function that opens two tabs. */
function serve(root, ready, options) {
  let server;
  beforeAll(async () => {
    server = await createServer({ root, logLevel: 'error', server: { host: '127.0.0.1', port: 0 }, ...options });
    await server.listen();
  });
  afterAll(() => server?.close());
  async function openTab() {
    const tab = await context.newPage();
    tab.on('pageerror', (error) => complaints.push(error.message));
    tab.on('console', (message) => {
      if (message.type() === 'error' && !message.location().url.endsWith('favicon.ico'))
        complaints.push(message.text());
    });
    await tab.goto(server.resolvedUrls.local[0]);
    await tab.locator(ready).waitFor({ timeout: 90_000 });
    return tab;
  }
  return async () => {
    context = await browser.newContext();
    complaints = [];
    return Promise.all([openTab(), openTab()]);
  };
}

const poll = (get) => expect.poll(get, { timeout: 30_000 });
const text = (tab, selector) => poll(() => tab.locator(selector).innerText());

/** Dispatches each tab's `[action creator, payload, pause]`s from an agreed time, so that neither hears of the other's first. */
function dispatchAtOnce(tabs, modules, scripts) {
  const time = Date.now() + 1000;
  async function run([time, paths, script]) {
    const load = new Function('path', 'return import(path)');
    const app = Object.assign({}, ...(await Promise.all(paths.map((path) => load(path)))));
    const sleep = (delay) => new Promise((resolve) => setTimeout(resolve, delay));
    await sleep(time - Date.now());
    for (const [name, payload, pause] of script) {
      app.store.dispatch(app[name](payload));
      if (pause) await sleep(pause);
    }
  }
  return Promise.all(tabs.map((tab, index) => tab.evaluate(run, [time, modules, scripts[index]])));
}

describe('the board', () => {
  const openTabs = serve('examples/board', '#list:focus');
  const edit = (tabs, scripts) => dispatchAtOnce(tabs, ['/src/store.ts', '/src/tasks.ts'], scripts);
  const addAndEdit = (title, changes) => [
    ['added', { title, priority: 0 }],
    ['edited', { id: 17, changes }],
  ];

  async function reload(tabs) {
    for (const tab of tabs) await text(tab, '.saving').toBe('Saved');
    await Promise.all(tabs.map((tab) => tab.reload()));
    for (const tab of tabs) await tab.locator('#list:focus').waitFor();
  }

  /** How a tab's tasks differ from the sample. */
  const changesIn = (tab) =>
    tab.evaluate(async () => {
      const load = new Function('path', 'return import(path)');
      const [{ store }, { adapter, sample, select }] = await Promise.all([
        load('/src/store.ts'),
        load('/src/tasks.ts'),
      ]);
      const { present } = store.getState().tasks;
      adapter.verify(present);
      return select
        .selectChanges(sample, present)
        .filter(({ before, after }) => JSON.stringify(before) !== JSON.stringify(after))
        .map(({ id, after }) => [id, after ?? null]);
    });

  test('when two tabs change one field, both agree on one value, and the other is an undo away', async () => {
    const tabs = await openTabs();
    await edit(tabs, [addAndEdit('From one', { title: 'One' }), addAndEdit('From two', { title: 'Two' })]);
    for (const tab of tabs) await text(tab, '.versions h2').toBe('Version 3 of 3');
    const winner = await tabs[0].locator('#row-0 .title').innerText();
    await text(tabs[1], '#row-0 .title').toBe(winner);
    await tabs[0].keyboard.press('Control+z');
    await text(tabs[0], '#row-0 .title').toBe({ One: 'Two', Two: 'One' }[winner]);
  });

  test('two tabs add and edit at once, and lose nothing', async () => {
    const tabs = await openTabs();
    await edit(tabs, [addAndEdit('From one', { title: 'Shared' }), addAndEdit('From two', { hours: 8 })]);
    async function expectAll(tab) {
      await text(tab, '.versions h2').toBe('Version 3 of 3');
      await text(tab, '#row-0').toMatch(/Shared\s+8 h/);
      expect(await tab.locator('.title').allInnerTexts()).toEqual(expect.arrayContaining(['From one', 'From two']));
    }
    for (const tab of tabs) await expectAll(tab);
    await reload(tabs);
    for (const tab of tabs) await expectAll(tab);
  });

  test('after hundreds of random steps in each, the tabs are equal and hold every edit', async () => {
    const STEPS = 300;
    const random = randomInts(20);
    const expected = { added: [], finished: [], edited: new Map() };
    // Both edit the same twenty tasks, but each its own fields, so that every last edit must survive.
    function step(tab, index) {
      const [kind, id] = [random(10), 1 + random(20)];
      if (kind < 2) {
        expected.added.push(`Task ${index} of tab ${tab}`);
        return ['added', { title: expected.added.at(-1), priority: random(4) }];
      }
      if (kind < 4) {
        expected.finished.push(1000 + random(200));
        return ['finished', expected.finished.at(-1)];
      }
      const changes = tab === 0 ? { title: `Title ${index}` } : { hours: 10 + index, priority: random(4) };
      expected.edited.set(id, { ...expected.edited.get(id), ...changes });
      return ['edited', { id, changes }];
    }
    const tabs = await openTabs();
    await edit(
      tabs,
      range(2, (tab) => range(STEPS, (index) => [...step(tab, index), random(60)])),
    );

    async function expectAll(tab) {
      const changes = await changesIn(tab);
      const titles = changes.filter(([id]) => typeof id === 'string').map(([, task]) => task.title);
      expect(titles.sort()).toEqual(expected.added.toSorted());
      expect(new Set(changes.filter(([, task]) => task === null).map(([id]) => id))).toEqual(
        new Set(expected.finished),
      );
      expect(Object.fromEntries(changes)).toMatchObject(Object.fromEntries(expected.edited));
      return changes;
    }
    const eventually = (tab) => vi.waitFor(() => expectAll(tab), { timeout: 30_000, interval: 500 });
    expect(await eventually(tabs[0])).toEqual(await eventually(tabs[1]));
    // A merge makes one step of several, so fewer steps than edits show that the tabs did collide.
    const versions = Number(/\d+$/.exec(await tabs[0].locator('.versions h2').innerText()));
    expect(versions).toBeLessThan(1.5 * STEPS);
    await reload(tabs);
    expect(await expectAll(tabs[0])).toEqual(await expectAll(tabs[1]));

    const travel = (tab) => (random(2) ? [random(3) ? 'undo' : 'redo', undefined] : step(tab, STEPS + random(100)));
    await edit(
      tabs,
      range(2, (tab) => range(60, () => [...travel(tab), random(60)])),
    );
    for (const tab of tabs) await text(tab, '.saving').toBe('Saved');
    await vi.waitFor(async () => expect(await changesIn(tabs[0])).toEqual(await changesIn(tabs[1])), 30_000);
  }, 240_000);

  test('the selection stays on its task while the other tab adds above it', async () => {
    const tabs = await openTabs();
    await edit(tabs, [
      [['edited', { id: 40, changes: { title: 'Chosen' } }]],
      range(5, () => ['added', { title: 'New', priority: 0 }, 50]),
    ]);
    await text(tabs[0], '[role=status]').toBe('100,005 tasks');
    await text(tabs[0], '[aria-selected=true]').toContain('Chosen');
  });
});

describe('the app state guide', () => {
  // Inside the package, so that the app can import it by name.
  const root = resolve(mkdtempSync('.samples-'));
  afterAll(() => rmSync(root, { recursive: true }));
  const guide = read('docs/guides/app-state.md');
  for (const [, code, name] of guide.matchAll(/^```tsx?(?: browser)?\n(\/\/ (\w+\.tsx?)\n[\s\S]*?)^```/gm))
    writeFileSync(join(root, name), code);
  writeFileSync(join(root, 'index.html'), /^```html\n([\s\S]*?)^```/m.exec(guide)[1]);
  writeFileSync(join(root, 'tsconfig.json'), /^```json\n([\s\S]*?)^```/m.exec(guide)[1]);
  const openTabs = serve(root, 'h1', { cacheDir: join(root, 'cache') });
  const titles = (tab) => poll(() => tab.getByLabel('Expense').evaluateAll((all) => all.map(({ value }) => value)));

  test('two tabs edit both slices at once, and a typed title is one undo step', async () => {
    const tabs = await openTabs();
    await dispatchAtOnce(
      tabs,
      ['/store.ts'],
      [
        [['added', { id: 'a', title: 'Lunch', amount: 12 }]],
        [
          ['added', { id: 'b', title: 'Train', amount: 40 }],
          ['currencyChosen', 'GBP'],
        ],
      ],
    );
    for (const tab of tabs) await text(tab, 'h1').toBe('Spent: 52 GBP');

    await tabs[0].getByLabel('Expense').first().press('End');
    await tabs[0].keyboard.type(' to Leeds', { delay: 40 });
    await titles(tabs[1]).toEqual(['Train to Leeds', 'Lunch']);
    await tabs[0].getByText('Undo').click();
    await titles(tabs[1]).toEqual(['Train', 'Lunch']);
    await tabs[0].reload();
    await text(tabs[0], 'h1').toBe('Spent: 52 GBP');
  });
});
