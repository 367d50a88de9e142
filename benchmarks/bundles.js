import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

/** The bytes that `export NAMES from PATH` adds to an app, minified and gzipped, without the peer dependencies. */
export function bundleBytes(path, names = '*') {
  const { outputFiles } = buildSync({
    stdin: { contents: `export ${names} from '${path}';`, resolveDir: '.' },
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
