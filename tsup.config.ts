import { existsSync, readdirSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { defineConfig } from 'tsup';

const folders = readdirSync('src').filter((name) => existsSync(`src/${name}/index.ts`));

export default defineConfig({
  entry: { index: 'src/index.ts', ...Object.fromEntries(folders.map((name) => [name, `src/${name}/index.ts`])) },
  format: ['esm', 'cjs'],
  target: 'es2022',
  platform: 'neutral',
  dts: true,
  clean: true,
  // Shared chunks give every entry point the same TreapError class, in CommonJS too.
  splitting: true,
  // This has Rollup write the CommonJS chunks. The default converter turns `?.` and `??` into slow helper calls.
  treeshake: true,
  // devalue is bundled: it has no CommonJS build, and its output is part of our stored formats.
  noExternal: ['devalue'],
  onSuccess: () => copyFile('node_modules/devalue/LICENSE', 'dist/LICENSE.devalue'),
});
