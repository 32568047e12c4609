import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    globalSetup: ['test/support/bundle.ts'],
    setupFiles: ['test/support/setup.ts'],
    env: { TZ: 'UTC' },
    maxWorkers: 2,
    testTimeout: 120_000,
    // The first run on a machine downloads servers and oracles.
    hookTimeout: 900_000,
  },
});
