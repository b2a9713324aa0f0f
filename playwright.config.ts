import { defineConfig } from '@playwright/test';
import type { Options, WorkerOptions } from './tests/e2e/fixtures';
import { chromiumPath } from './tests/support/browsers';

export default defineConfig<Options, WorkerOptions>({
  testDir: 'tests/e2e',
  forbidOnly: Boolean(process.env.CI),
  projects: [
    { name: 'flows', testIgnore: ['every-page/**', 'main-jobs.spec.ts', 'under-path.spec.ts'] },
    { name: 'slow', testMatch: 'main-jobs.spec.ts', fullyParallel: true, use: { slowNetwork: true } },
    ...(['kept', 'stripped'] as const).map((prefix) => ({
      name: `prefix-${prefix}`,
      testMatch: ['main-jobs.spec.ts', 'under-path.spec.ts'],
      use: { prefix },
    })),
    { name: 'pages', testMatch: 'every-page/*.spec.ts', fullyParallel: true, workers: 2 },
  ],
  // Each has a server and a browser of its own.
  workers: 3,
  timeout: 60_000,
  expect: { timeout: 15_000 },
  reporter: 'list',
  use: {
    launchOptions: {
      // Every worker loads this file again, and inherits the answer.
      executablePath: (process.env.SHRINK_TEST_CHROMIUM ??= chromiumPath()),
      args: [
        // The browser reaches loopback only. shrink.lan stands for a plain-http name on a LAN.
        '--host-resolver-rules=MAP shrink.lan 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
        '--no-proxy-server',
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-domain-reliability',
        '--disable-sync',
        '--no-pings',
      ],
    },
  },
});
