import { defineConfig } from '@playwright/test';
import type { Options, WorkerOptions } from './tests/e2e/fixtures';
import { chromiumPath } from './tests/support/browsers';

/** A full Chromium would load the pages of its own address bar for each test, which costs more than most tests. */
const BROWSER_INTERFACE =
  'InitialWebUI,WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI,SpareRendererForSitePerProcess';
/** Chromium reads only the last `--disable-features`, so ours repeats what Playwright's turns off. */
const OFF_IN_PLAYWRIGHT =
  'AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,DialMediaRouteProvider,GlobalMediaControls,HttpsUpgrades,LensOverlay,MediaRouter,PaintHolding,ThirdPartyStoragePartitioning,BlockOriginHeaderModificationOnRedirect,AvoidCorsURLLoaderRestartOnRedirect,Translate,OptimizationHints,NetworkTimeServiceQuerying,AimEnabled';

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
        '--disable-gpu',
        `--disable-features=${OFF_IN_PLAYWRIGHT},${BROWSER_INTERFACE}`,
      ],
    },
  },
});
