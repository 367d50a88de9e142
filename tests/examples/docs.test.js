import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import { createHandle } from 'evertreap';
import { afterAll, expect, test } from 'vitest';

const read = (path) => readFileSync(path, 'utf8');
const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const samples = pages.flatMap((page) =>
  Array.from(read(page).matchAll(/^```(js|jsx|ts)\n([\s\S]*?)^```/gm), ([, loader, code], index) => [
    page,
    index + 1,
    loader,
    code,
  ]),
);

// Inside the package, so that a sample can import it by name.
const folder = mkdtempSync('.samples-');
afterAll(() => rmSync(folder, { recursive: true }));

test.each(samples)(
  '%s: sample %i runs, and each line gives the value after its arrow',
  (page, number, loader, code) => {
    const checked = code.replace(/^( *)(.+); \/\/ → (.+)$/gm, '$1same($2, $3);');
    expect(checked).not.toContain('→');
    const path = join(folder, `${page.replace('/', '-')}-${number}.js`);
    const program = `import { deepStrictEqual as same } from 'node:assert';\n${checked}`;
    writeFileSync(path, transformSync(program, { loader, jsx: 'automatic' }).code);
    expect(spawnSync(process.execPath, [path], { encoding: 'utf8', timeout: 30_000 })).toMatchObject({
      status: 0,
      stderr: '',
    });
  },
);

test('every link inside the project leads to a file', () => {
  const targets = pages.flatMap((page) =>
    Array.from(read(page).matchAll(/\]\((?!https:)([^)#]+)/g), ([, target]) => join(dirname(page), target)),
  );
  expect(targets.filter((path) => !existsSync(path))).toEqual([]);
  expect(pages.filter((page) => page !== 'README.md' && !targets.includes(page))).toEqual([]);
});

test('every export, method and error code is on its page', async () => {
  const absent = (page, names) => names.filter((name) => !new RegExp(`\`${name}\\b`).test(read(`docs/${page}.md`)));
  const entryPoints = Object.keys(JSON.parse(read('package.json')).exports).filter((name) => name !== './package.json');
  for (const entry of entryPoints) {
    const names = Object.keys(await import(entry.replace('.', 'evertreap')));
    expect(absent(entry.slice(2) || 'api', names)).toEqual([]);
  }
  expect(absent('api', Object.keys(createHandle()))).toEqual([]);
  expect(absent('errors', read('src/base/errors.ts').match(/(?<=\| ')\w+/g))).toEqual([]);
});
