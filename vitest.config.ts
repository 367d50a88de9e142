import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const react18 = fileURLToPath(new URL('tests/react-18/node_modules/', import.meta.url));
const docsTest = 'tests/examples/docs.test.js';
const common = { setupFiles: ['tests/support/seed.js'], testTimeout: 60_000, execArgv: ['--expose-gc'] };
const slow = (name: string) => ({
  test: {
    ...common,
    name,
    include: [`tests/${name}/**/*.test.js`],
    testTimeout: 600_000,
    hookTimeout: 600_000,
    server: { deps: { external: [/\/dist\//] } },
  },
});

// Tests import the package by name, so they run the very files that users get.
export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      {
        test: {
          ...common,
          name: 'node',
          include: ['tests/**/*.test.js'],
          exclude: ['tests/{browser,engines,package,postgres,react-18,releases,soak}/**', docsTest],
          provide: { react: 19 },
          server: { deps: { external: [/\/dist\//] } },
        },
      },
      {
        resolve: { alias: [{ find: /^(react(-dom)?)(\/|$)/, replacement: `${react18}$1$3` }] },
        test: {
          ...common,
          name: 'react-18',
          include: ['tests/bindings/react.test.js'],
          provide: { react: 18 },
          server: { deps: { inline: [/\/dist\/react\.js/] } },
        },
      },
      { test: { name: 'docs', include: [docsTest], testTimeout: 300_000 } },
      slow('postgres'),
      slow('releases'),
      slow('soak'),
      { test: { name: 'browser', include: ['tests/browser/*.test.js'], testTimeout: 120_000, hookTimeout: 120_000 } },
      { test: { name: 'engines', include: ['tests/engines/*.test.js'], testTimeout: 300_000 } },
      { test: { name: 'package', include: ['tests/package/*.test.js'], testTimeout: 300_000, hookTimeout: 600_000 } },
    ],
  },
});
