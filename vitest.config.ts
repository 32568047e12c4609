import { defineConfig } from 'vitest/config';

/** What `npm run test:quick` runs. These suites need no server, Java, Python or window, and take under a minute in all. */
const QUICK_SUITES = [
  'test/{model,renderer,main,engine,platforms}/*.test.{ts,tsx}',
  'test/cli/commands.test.ts',
  'test/flat/{devices,clock-changes}.test.ts',
  'test/flatfile/{csv-in,row-format}.test.ts',
  'test/iotdb/{statement,cast,back-off,texts}.test.ts',
  'test/release/{flags,settings}.test.ts',
  'test/spark/plan.test.ts',
  'test/sql/dialect.test.ts',
  'test/tsfile/damage.test.ts',
];

export default defineConfig(({ mode }) => ({
  test: {
    include: mode === 'quick' ? QUICK_SUITES : ['test/**/*.test.{ts,tsx}'],
    globalSetup: ['test/support/bundle.ts'],
    setupFiles: ['test/support/setup.ts'],
    env: { TZ: 'UTC' },
    maxWorkers: 2,
    testTimeout: 120_000,
    // The first run on a machine downloads servers and oracles.
    hookTimeout: 900_000,
  },
}));
