/**
 * The code samples in the docs, written out as files. Each page gets a folder. A sample whose first line is
 * `// name.ts` takes that name, so that later samples on its page can import it. A fence marked `ts browser` or
 * `tsx browser` is compiled but not run.
 */
import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, extname, join, resolve } from 'node:path';
import { build } from 'esbuild';
import ts from 'typescript';
import { expect } from 'vitest';

export const read = (path) => readFileSync(path, 'utf8');

export const pagesIn = (project) => [
  'README.md',
  ...readdirSync(join(project, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** `PAGES=regex` takes only the samples of the pages that match. */
export function writeSamples(folder, project = '.') {
  const wanted = pagesIn(project).filter((page) => new RegExp(process.env.PAGES ?? '').test(page));
  return wanted.flatMap((page) => {
    const fences = read(join(project, page)).matchAll(/^```([jt]sx?)( browser)?\n([\s\S]*?)^```/gm);
    return Array.from(fences, ([, language, browser, code], i) => {
      const directory = join(folder, page.replaceAll('/', '-'));
      const name = /^\/\/ ([\w-]+\.tsx?)\n/.exec(code)?.[1] ?? `sample-${i + 1}.${language}`;
      mkdirSync(directory, { recursive: true });
      writeFileSync(join(directory, name), code);
      return { page, name, file: join(directory, name), language, runs: browser === undefined };
    });
  });
}

/** What TypeScript finds wrong in these files under `strict`. Without `paths`, `evertreap` is the built package. */
export function typeErrorsIn(files, paths) {
  const settings = { strict: true, target: 'es2022', module: 'esnext', moduleResolution: 'bundler', jsx: 'react-jsx' };
  const { options } = ts.convertCompilerOptionsFromJson(
    { ...settings, baseUrl: '.', paths, types: ['node'] },
    resolve(),
  );
  const program = ts.createProgram(files, options);
  const problems = files
    .map((file) => program.getSourceFile(file))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]);
  return ts.formatDiagnostics(problems, ts.createCompilerHost(options));
}

/** Turns each `expression; // → value` into an assertion. */
const arrows = {
  name: 'arrows',
  setup(bundler) {
    bundler.onLoad({ filter: /\.samples-/ }, ({ path }) => {
      const checked = read(path).replace(/^( *)(.+); \/\/ → (.+)$/gm, '$1sameAsArrow($2, $3);');
      expect(checked).not.toContain('→');
      return {
        contents: `import { deepStrictEqual as sameAsArrow } from 'node:assert';\n${checked}`,
        loader: extname(path).slice(1),
      };
    });
  },
};

/** Runs a file in a process of its own, and expects no failure and no warning. */
export async function expectToRun(file) {
  const outfile = `${file}.mjs`;
  const options = { bundle: true, packages: 'external', platform: 'node', format: 'esm', jsx: 'automatic' };
  await build({ ...options, tsconfigRaw: {}, entryPoints: [file], outfile, plugins: [arrows] });
  const outcome = await new Promise((done) =>
    execFile(process.execPath, [outfile], { cwd: dirname(file), timeout: 50_000 }, (error, _, stderr) =>
      done({ failure: error?.signal ?? error?.code, stderr }),
    ),
  );
  expect(outcome).toEqual({ failure: undefined, stderr: '' });
}
