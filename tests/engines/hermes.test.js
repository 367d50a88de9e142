import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { transformSync } from '@babel/core';
import { buildSync } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import entryPoints from '../../entry-points.json';

const FOLDERS = { linux: 'linux64-bin', darwin: 'osx-bin', win32: 'win64-bin' };
const HERMES = join('node_modules/hermes-engine-cli', FOLDERS[process.platform], 'hermes');
const SMOKE = 'tests/engines/smoke.js';

test('the smoke test imports every entry point but the one that needs a DOM', () => {
  const source = readFileSync(SMOKE, 'utf8');
  expect(Object.keys(entryPoints).filter((path) => !source.includes(`'${path.replace('.', 'evertreap')}'`))).toEqual([
    './codemirror',
  ]);
});

test('every entry point works on Hermes, with its syntax lowered and no polyfill', () => {
  const { outputFiles } = buildSync({
    entryPoints: [SMOKE],
    bundle: true,
    write: false,
    logLevel: 'error',
    tsconfigRaw: {},
    define: { 'process.env.NODE_ENV': '"production"' },
    // React Native has a console, and the bare engine only `print`.
    banner: { js: 'var console = { log: print, warn: print, error: print };' },
  });
  const presets = [
    ['@babel/preset-env', { targets: { ie: 11 }, modules: false, exclude: ['transform-exponentiation-operator'] }],
  ];
  const folder = mkdtempSync(join(tmpdir(), 'evertreap-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'smoke.js');
  writeFileSync(file, transformSync(outputFiles[0].text, { presets, compact: false, sourceType: 'script' }).code);
  expect(spawnSync(HERMES, ['-w', file], { encoding: 'utf8', timeout: 120_000 })).toMatchObject({
    status: 0,
    stdout: 'done\n',
    stderr: '',
  });
});
