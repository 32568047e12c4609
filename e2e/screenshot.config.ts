import config from '../playwright.config';

export default {
  ...config,
  testDir: '.',
  testMatch: 'screenshot.ts',
  globalSetup: './support/prepare.ts',
  outputDir: '../test-results',
  reporter: 'list',
};
