import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const TABLE = { 'evertreap/redux': '{ createTreapAdapter, storeSettings, undoable }' };

/** What the app state guide imports. */
export const APP_STATE_IMPORTS = {
  'the app state guide, without saving': TABLE,
  'the app state guide, with saving and merging': {
    ...TABLE,
    'evertreap/merge': '{ createMerge }',
    'evertreap/storage': '{ autosave, indexedDbBackend, openStorage, restorable }',
  },
};

export const bundleBytes = (path, names = '*') => importBytes({ [path]: names });

/** The bytes that these names, by their paths, add to an app: minified and gzipped, without the peer dependencies. */
export function importBytes(imports) {
  const lines = Object.entries(imports).map(([path, names]) => `export ${names} from '${path}';`);
  const { outputFiles } = buildSync({
    stdin: { contents: lines.join('\n'), resolveDir: '.' },
    external: ['@reduxjs/toolkit', '@codemirror/*', 'immer', 'react'],
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    logLevel: 'error',
  });
  return gzipSync(outputFiles[0].text, { level: 9 }).length;
}
