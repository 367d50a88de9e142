import { readdirSync } from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';

test('the programs in this folder’s *-types.ts files compile', () => {
  const files = readdirSync('tests/soak')
    .filter((name) => name.endsWith('-types.ts'))
    .map((name) => `tests/soak/${name}`);
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const program = ts.createProgram(files, options);
  const errors = files.flatMap((file) => program.getSemanticDiagnostics(program.getSourceFile(file)));
  expect(files).toContain('tests/soak/undoable-types.ts');
  expect(ts.formatDiagnostics(errors, ts.createCompilerHost(options))).toBe('');
}, 180_000);
