import { copyFile } from 'node:fs/promises';
import { defineConfig } from 'tsup';
import entryPoints from './entry-points.json';

export default defineConfig({
  entry: Object.fromEntries(Object.entries(entryPoints).map(([path, source]) => [path.slice(2) || 'index', source])),
  format: ['esm', 'cjs'],
  target: 'es2021',
  platform: 'neutral',
  dts: true,
  // Declarations take most of a build's time, so `build:code` leaves the last ones in place.
  clean: ['!**/*.d.{ts,cts}'],
  // Shared chunks give every entry point the same TreapError class, in CommonJS too.
  splitting: true,
  // This has Rollup write the CommonJS chunks. The default converter turns `?.` and `??` into slow helper calls.
  treeshake: true,
  // devalue is bundled: it has no CommonJS build, and its output is part of our stored formats.
  noExternal: ['devalue'],
  onSuccess: () => copyFile('node_modules/devalue/LICENSE', 'dist/LICENSE.devalue'),
});
