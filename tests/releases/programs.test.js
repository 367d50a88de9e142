/** A program written against a release keeps compiling and working. It needs the declarations of a full build. */
import { copyFileSync, cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { afterAll, describe, expect, test } from 'vitest';
import { expectToRun, read, typeErrorsIn, writeSamples } from '../examples/samples.js';
import { RELEASES, releaseFolder, sourcesIn } from '../support/releases.js';

describe.each(Object.keys(RELEASES))('programs written against %s', (version) => {
  const release = releaseFolder(version);
  const sources = sourcesIn(release);
  // A file imports the package that it lies in.
  const [then, now] = [release, '.'].map((project) => resolve(mkdtempSync(join(project, '.samples-'))));
  afterAll(() => [then, now].map((folder) => rmSync(folder, { recursive: true })));
  for (const folder of [then, now]) cpSync(`tests/releases/programs/${version}`, folder, { recursive: true });
  const names = readdirSync(now);
  const inFolder = (folder) => names.map((name) => join(folder, name));
  const samples = writeSamples(now, release);

  test('use every entry point that it had', () => {
    const code = inFolder(now).map(read).join();
    expect(sources.map(([name]) => name).filter((name) => !code.includes(`'${name}'`))).toEqual([]);
  });

  test('compile and run against it', async () => {
    const paths = Object.fromEntries(sources.map(([name, source]) => [name, [source]]));
    expect(typeErrorsIn(inFolder(then), paths)).toBe('');
    for (const file of inFolder(then)) await expectToRun(file);
  });

  test('compile today, as do its type tests and the samples in its docs', () => {
    const typeTests = join(now, 'type-tests.ts');
    copyFileSync(join(release, 'tests/package/consumer/types.ts'), typeTests);
    const typed = samples.filter(({ language }) => language.startsWith('ts')).map(({ file }) => file);
    expect(typeErrorsIn([...inFolder(now), typeTests, ...(version === '0.1.0' ? [] : typed)])).toBe('');
  });

  test.each(names)('%s runs today', (name) => expectToRun(join(now, name)));

  // The samples of 0.1.0 are fragments that continue one another.
  test.each(version === '0.1.0' ? [] : samples.filter(({ runs }) => runs))('$page: $name runs today', ({ file }) =>
    expectToRun(file),
  );

  test('every value and type that it exported is still exported', () => {
    const program = ts.createProgram(
      sources.map(([, source]) => source),
      { moduleResolution: ts.ModuleResolutionKind.Bundler, module: ts.ModuleKind.ESNext },
    );
    const checker = program.getTypeChecker();
    const lines = sources.map(([name, source], index) => {
      const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(source)));
      return `export type { ${exported.map((symbol) => `${symbol.name} as ${symbol.name}${index}`)} } from '${name}';`;
    });
    writeFileSync(join(now, 'names.ts'), lines.join('\n'));
    expect(lines[0]).toContain('TreapRoot');
    expect(typeErrorsIn([join(now, 'names.ts')])).toBe('');
  });
});
