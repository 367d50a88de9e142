import { readdirSync, readFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { APP_STATE_IMPORTS, bundleBytes, importBytes } from '../../benchmarks/bundles.js';

/** Bytes, minified and gzipped, of each whole entry point. */
const BUDGETS = {
  '.': 13_700,
  './queue': 12_000,
  './multimap': 7_800,
  './intervals': 7_800,
  './calendar': 9_700,
  './list': 8_000,
  './text': 9_600,
  './views': 15_100,
  './history': 11_000,
  './store': 1_200,
  './merge': 27_200,
  './persist': 8_700,
  './storage': 56_500,
  './jobs': 29_100,
  './balance': 3_800,
  './inspect': 3_300,
  './threads': 16_200,
  './redux': 36_900,
  './react': 9_400,
  './immer': 1_700,
  './codemirror': 21_800,
};

function bundle(contents) {
  const options = { bundle: true, minify: true, format: 'esm', write: false, metafile: true, logLevel: 'error' };
  const { outputFiles, metafile } = buildSync({ ...options, stdin: { contents, resolveDir: '.' } });
  return { code: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}

test('createHandle keeps to its budget, and bundles no dependency and no other scheme', () => {
  const { code, inputs } = bundle("export { createHandle } from 'evertreap';");
  expect(bundleBytes('evertreap', '{ createHandle }')).toBeLessThanOrEqual(11_000);
  expect(inputs.filter((path) => path.includes('node_modules'))).toEqual([]);
  expect(code).not.toMatch(/"(avl|redBlack|splay)"/);
  expect(bundle("export { avl } from 'evertreap/balance';").code.match(/"(avl|redBlack|splay)"/g)).toEqual(['"avl"']);
});

test.each(Object.keys(JSON.parse(readFileSync('entry-points.json', 'utf8'))))('%s keeps to its budget', (path) => {
  expect(bundleBytes(path.replace('.', 'evertreap'))).toBeLessThanOrEqual(BUDGETS[path]);
});

test('what the app state guide imports keeps to its budget', () => {
  const [withoutSaving, withSaving] = Object.values(APP_STATE_IMPORTS).map(importBytes);
  expect(withoutSaving).toBeLessThanOrEqual(35_700);
  expect(withSaving).toBeLessThanOrEqual(78_000);
});

// After a deliberate addition, run `npm run test:package -- surface --update`. A removed or narrowed line is a break.
test('the public API is as recorded, and has no any', async () => {
  const printer = ts.createPrinter({ removeComments: true });
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const entries = new Map(Object.entries(exports).map(([name, target]) => [target.import?.types, name]));
  const parts = readdirSync('dist')
    .filter((name) => name.endsWith('.d.ts'))
    .flatMap((name) => {
      const file = ts.createSourceFile(name, readFileSync(`dist/${name}`, 'utf8'), ts.ScriptTarget.Latest);
      const entry = entries.get(`./dist/${name}`);
      return file.statements.flatMap((node) => {
        if (ts.isImportDeclaration(node)) return [];
        if (!ts.isExportDeclaration(node)) return printer.printNode(ts.EmitHint.Unspecified, node, file);
        return entry ? node.exportClause.elements.map((element) => `${entry} exports ${element.name.text}`) : [];
      });
    });
  const api = `${parts.sort().join('\n')}\n`;
  expect(api).not.toMatch(/\bany\b/);
  await expect(api).toMatchFileSnapshot('api.txt');
});
