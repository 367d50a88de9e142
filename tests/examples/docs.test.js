import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { createHandle } from 'evertreap';
import { afterAll, expect, test } from 'vitest';
import entryPoints from '../../entry-points.json';
import { expectToRun, pagesIn, read, typeErrorsIn, writeSamples } from './samples.js';

// Inside the package, so that a sample can import it by name.
const folder = resolve(mkdtempSync('.samples-'));
const pages = pagesIn('.');
const samples = writeSamples(folder);
afterAll(() => rmSync(folder, { recursive: true }));

test('every sample is TypeScript, and compiles under strict', () => {
  const { paths } = JSON.parse(read('tsconfig.json')).compilerOptions;
  expect(samples.filter(({ language }) => !language.startsWith('ts'))).toEqual([]);
  expect(
    typeErrorsIn(
      samples.map(({ file }) => file),
      paths,
    ),
  ).toBe('');
}, 180_000);

test.each(samples.filter(({ runs }) => runs))(
  '$page: the sample $name runs, and each line gives the value after its arrow',
  ({ file }) => expectToRun(file),
);

test('every link inside the project leads to a file', () => {
  const targets = pages.flatMap((page) =>
    Array.from(read(page).matchAll(/\]\((?!https:)([^)#]+)/g), ([, target]) => join(dirname(page), target)),
  );
  expect(targets.filter((path) => !existsSync(path))).toEqual([]);
  expect(pages.filter((page) => page !== 'README.md' && !targets.includes(page))).toEqual([]);
});

test('every export, method and error code is on its page', async () => {
  const further = { redux: ['undoable', 'rtk-query'], storage: ['autosave', 'backends', 'sql'] };
  const textOf = (page) => [page, ...(further[page] ?? [])].map((name) => read(`docs/${name}.md`)).join();
  const absent = (page, names) => names.filter((name) => !new RegExp(`\`${name}\\b`).test(textOf(page)));
  for (const entry of Object.keys(entryPoints)) {
    const names = Object.keys(await import(entry.replace('.', 'evertreap')));
    expect(absent(entry.slice(2) || 'api', names)).toEqual([]);
  }
  expect(absent('api', Object.keys(createHandle()))).toEqual([]);
  expect(absent('errors', read('src/base/errors.ts').match(/(?<=\| ')\w+/g))).toEqual([]);
});
