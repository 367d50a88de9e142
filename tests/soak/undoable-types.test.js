import ts from 'typescript';
import { expect, test } from 'vitest';

test('the programs in undoable-types.ts compile', () => {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const program = ts.createProgram(['tests/soak/undoable-types.ts'], options);
  const errors = program.getSemanticDiagnostics(program.getSourceFile('tests/soak/undoable-types.ts'));
  expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
}, 120_000);
