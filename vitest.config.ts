import { defineConfig } from 'vitest/config';

// Tests import the package by name, so they run the very files that users get.
export default defineConfig({
  test: {
    include: ['tests/**/*.test.{js,jsx}'],
    setupFiles: ['tests/support/seed.js'],
    testTimeout: 60_000,
    execArgv: ['--expose-gc'],
    server: { deps: { external: [/\/dist\//] } },
  },
});
