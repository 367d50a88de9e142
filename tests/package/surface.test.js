import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { expect, test } from 'vitest';

const BUDGET_BYTES = 11_000;

function bundle(contents) {
  const options = { bundle: true, minify: true, format: 'esm', write: false, metafile: true, logLevel: 'error' };
  const { outputFiles, metafile } = buildSync({ ...options, stdin: { contents, resolveDir: '.' } });
  return { code: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}

test('createHandle keeps to its budget, and bundles no dependency and no other scheme', () => {
  const { code, inputs } = bundle("export { createHandle } from 'evertreap';");
  expect(gzipSync(code, { level: 9 }).length).toBeLessThanOrEqual(BUDGET_BYTES);
  expect(inputs.filter((path) => path.includes('node_modules'))).toEqual([]);
  expect(code).not.toMatch(/"(avl|redBlack|splay)"/);
  expect(bundle("export { avl } from 'evertreap/balance';").code.match(/"(avl|redBlack|splay)"/g)).toEqual(['"avl"']);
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
