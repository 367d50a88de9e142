import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import entryPoints from '../../entry-points.json';

const { exports, typesVersions } = JSON.parse(readFileSync('package.json', 'utf8'));
const names = Object.keys(entryPoints).map((path) => [path, path.slice(2) || 'index']);

test('entry-points.json lists every index in the source', () => {
  const indexes = readdirSync('src', { recursive: true }).filter((path) => /(^|\/)index\.ts$/.test(path));
  expect(Object.values(entryPoints).sort()).toEqual(indexes.map((path) => `src/${path}`).sort());
});

test('the package exports exactly those, with their types', () => {
  const targetsOf = (name) => ({
    import: { types: `./dist/${name}.d.ts`, default: `./dist/${name}.js` },
    require: { types: `./dist/${name}.d.cts`, default: `./dist/${name}.cjs` },
  });
  expect(exports).toEqual({
    ...Object.fromEntries(names.map(([path, name]) => [path, targetsOf(name)])),
    './package.json': './package.json',
  });
  expect(typesVersions['*']).toEqual(
    Object.fromEntries(names.slice(1).map(([, name]) => [name, [`./dist/${name}.d.cts`]])),
  );
});
