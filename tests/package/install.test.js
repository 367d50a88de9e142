import { spawnSync } from 'node:child_process';
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';

const scratch = mkdtempSync(join(tmpdir(), 'evertreap-'));
afterAll(() => rmSync(scratch, { recursive: true }));

function run(cwd, command, ...input) {
  const { status, stdout, stderr } = spawnSync(command, input, { cwd, encoding: 'utf8' });
  expect(status, `${command} ${input.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}
const tool = (name) => resolve('node_modules/.bin', name);
const install = (folder, ...packages) => run(folder, 'npm', 'install', '--no-audit', '--no-fund', ...packages);

const { peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const peers = [...Object.keys(peerDependencies), 'react-dom', '@types/node'].map(
  (name) => `${name}@${JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8')).version}`,
);

let tarball;
beforeAll(() => {
  tarball = join(scratch, run('.', 'npm', 'pack', '--silent', '--pack-destination', scratch).trim().split('\n').at(-1));
});

test('publint passes', () => void run('.', tool('publint'), '--strict', tarball));
test('are-the-types-wrong passes', () => void run('.', tool('attw'), tarball));

test('it installs beside Redux Toolkit 1.9 and React 17, and its pages have no dead link', () => {
  const folder = mkdtempSync(join(scratch, 'old-'));
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  install(folder, '@reduxjs/toolkit@1.9', 'react@17', tarball);
  const installed = join(folder, 'node_modules/evertreap');
  const pages = readdirSync(installed, { recursive: true }).filter((path) => path.endsWith('.md'));
  const targets = pages.flatMap((page) =>
    Array.from(readFileSync(join(installed, page), 'utf8').matchAll(/\]\((?!https:)([^)#]+)/g), ([, target]) =>
      join(dirname(page), target),
    ),
  );
  expect(targets).toContain('docs/api.md');
  expect(targets.filter((path) => !existsSync(join(installed, path)))).toEqual([]);
});

describe.each([
  ['the tarball', () => tarball],
  ['a git URL, which gives the last commit', () => `git+${pathToFileURL('.').href.replace(/\/$/, '')}`],
])('installed from %s', (_, source) => {
  const folder = mkdtempSync(join(scratch, 'app-'));
  function inBothFormats(name) {
    for (const load of ['require', '(name) => import(name)']) {
      run(folder, process.execPath, '-e', `require('./use.cjs').${name}(${load})`);
    }
  }

  beforeAll(() => {
    cpSync('tests/package/consumer', folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{ "private": true }');
    install(folder, source());
  });

  test('it brings no other package, and runs from ESM and CommonJS', () => {
    expect(run(folder, 'npm', 'ls', '--all', '--parseable').trim().split('\n')).toHaveLength(2);
    inBothFormats('useAlone');
  });

  test('with its peers, so do the bindings', () => {
    install(folder, ...peers);
    inBothFormats('useWithPeers');
  });

  test.each([
    ['node16', 'node16', 'es2022', ['types.mts', 'types.cts']],
    ['bundler', 'esnext', 'es2022,dom', ['types.mts']],
  ])('its types hold under %s resolution', (resolution, module, lib, files) => {
    for (const file of files) copyFileSync(join(folder, 'types.ts'), join(folder, file));
    const options = `--strict --declaration --noEmit --skipLibCheck --target es2022 --lib ${lib} --module ${module} --moduleResolution ${resolution}`;
    run(folder, tool('tsc'), ...options.split(' '), ...files);
  });
});
