import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/e2e/**/*.test.js'],
    setupFiles: ['test/support/setup.js'],
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // Each file installs the chart, and only one release can own the CRDs.
    fileParallelism: false,
    reporters: ['verbose'],
  },
});
