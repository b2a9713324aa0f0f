import { defineConfig } from '@playwright/test';
import { firefoxPath } from '../support/browsers';
import type { Options, WorkerOptions } from './fixtures';

export default defineConfig<Options, WorkerOptions>({
  testMatch: 'main-jobs.spec.ts',
  outputDir: '../../test-results',
  forbidOnly: Boolean(process.env.CI),
  timeout: 60_000,
  expect: { timeout: 15_000 },
  reporter: 'list',
  use: {
    browserName: 'firefox',
    // Mozilla's own build, driven through WebDriver BiDi.
    channel: 'moz-firefox',
    launchOptions: {
      executablePath: (process.env.SHRINK_TEST_FIREFOX ??= firefoxPath()),
      // Without names or a proxy, the browser reaches loopback only.
      firefoxUserPrefs: { 'network.dns.disabled': true, 'network.trr.mode': 5, 'network.proxy.type': 0 },
    },
  },
});
