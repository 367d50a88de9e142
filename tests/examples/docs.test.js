import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { dirname, extname, join, resolve } from 'node:path';
import { build } from 'esbuild';
import { createHandle } from 'evertreap';
import ts from 'typescript';
import { afterAll, expect, test } from 'vitest';
import entryPoints from '../../entry-points.json';
import { pages, read, writeSamples } from './samples.js';

// Inside the package, so that a sample can import it by name.
const folder = resolve(mkdtempSync('.samples-'));
const samples = writeSamples(folder);
afterAll(() => rmSync(folder, { recursive: true }));

test('every sample is TypeScript, and compiles under strict', () => {
  const { paths } = JSON.parse(read('tsconfig.json')).compilerOptions;
  const settings = { strict: true, target: 'es2022', module: 'esnext', moduleResolution: 'bundler', jsx: 'react-jsx' };
  const { options } = ts.convertCompilerOptionsFromJson(
    { ...settings, baseUrl: '.', paths, types: ['node'] },
    resolve(),
  );
  const files = samples.map(({ directory, name }) => join(directory, name));
  expect(samples.filter(({ language }) => !language.startsWith('ts'))).toEqual([]);
  const program = ts.createProgram(files, options);
  const problems = files
    .map((file) => program.getSourceFile(file))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]);
  expect(ts.formatDiagnostics(problems, ts.createCompilerHost(options))).toBe('');
});

/** Turns each `expression; // → value` into an assertion. */
const arrows = {
  name: 'arrows',
  setup(bundler) {
    bundler.onLoad({ filter: /\.samples-/ }, ({ path }) => {
      const checked = read(path).replace(/^( *)(.+); \/\/ → (.+)$/gm, '$1same($2, $3);');
      expect(checked).not.toContain('→');
      return {
        contents: `import { deepStrictEqual as same } from 'node:assert';\n${checked}`,
        loader: extname(path).slice(1),
      };
    });
  },
};

test.each(samples.filter(({ runs }) => runs))(
  '$page: the sample $name runs, and each line gives the value after its arrow',
  async ({ directory, name }) => {
    const outfile = join(directory, `${name}.mjs`);
    const options = {
      bundle: true,
      packages: 'external',
      platform: 'node',
      format: 'esm',
      jsx: 'automatic',
      tsconfigRaw: {},
    };
    await build({ ...options, entryPoints: [join(directory, name)], outfile, plugins: [arrows] });
    expect(spawnSync(process.execPath, [outfile], { cwd: directory, encoding: 'utf8', timeout: 30_000 })).toMatchObject(
      {
        status: 0,
        stderr: '',
      },
    );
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
  for (const entry of Object.keys(entryPoints)) {
    const names = Object.keys(await import(entry.replace('.', 'evertreap')));
    expect(absent(entry.slice(2) || 'api', names)).toEqual([]);
  }
  expect(absent('api', Object.keys(createHandle()))).toEqual([]);
  expect(absent('errors', read('src/base/errors.ts').match(/(?<=\| ')\w+/g))).toEqual([]);
});
