import config from '../playwright.config';

export default {
  ...config,
  testDir: '.',
  testMatch: ['screenshot.ts', 'tutorial.spec.ts'],
  metadata: { keepsPictures: true },
  globalSetup: './support/prepare.ts',
  outputDir: '../test-results',
  reporter: 'list',
};
