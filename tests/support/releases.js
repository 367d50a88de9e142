/** Released versions of the library, built from their commits, for tests that run one beside today's code. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';

export const RELEASES = { '0.1.0': '6efcd54', '0.2.0': '12231bd' };

/** Inside `node_modules`, so that a release finds the peers, and the linter skips it. */
const CACHE = resolve('node_modules/.cache/evertreap-releases');

const LAYERS = ['.', 'collections', 'versions', 'saving', 'tools', 'bindings'];

/** The source file of each entry point, by the name that it is imported under. */
export function sourcesIn(folder) {
  const { exports } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const sourceOf = (path) => LAYERS.map((layer) => join(folder, 'src', layer, path, 'index.ts')).find(existsSync);
  return Object.keys(exports)
    .filter(sourceOf)
    .map((path) => [path.replace('.', 'evertreap'), sourceOf(path)]);
}

function build(version, target) {
  mkdirSync(CACHE, { recursive: true });
  const folder = mkdtempSync(join(CACHE, 'building-'));
  const paths = ['src', 'docs', 'README.md', 'package.json', 'tests/package/consumer'];
  const archive = execFileSync('git', ['archive', RELEASES[version], ...paths], { maxBuffer: 2 ** 26 });
  execFileSync('tar', ['-x', '-C', folder], { input: archive });
  const entryPoints = sourcesIn(folder).map(([name, source]) => ({ in: source, out: name.split('/')[1] ?? 'index' }));
  const options = { bundle: true, splitting: true, format: 'esm', packages: 'external', target: 'es2021' };
  buildSync({ ...options, entryPoints, outdir: join(folder, 'dist'), tsconfigRaw: {} });
  // Another test file may have built it meanwhile.
  if (existsSync(target)) rmSync(folder, { recursive: true });
  else renameSync(folder, target);
}

/** The folder with a release's source and docs, and its code in `dist`. It needs the repository's history. */
export function releaseFolder(version) {
  const folder = join(CACHE, version);
  if (!existsSync(folder)) build(version, folder);
  return folder;
}

/** @example const { openStorage } = await importRelease('0.2.0', 'storage'); */
export const importRelease = (version, entryPoint = 'index') =>
  import(pathToFileURL(join(releaseFolder(version), 'dist', `${entryPoint}.js`)).href);
