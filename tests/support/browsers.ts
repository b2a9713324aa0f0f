import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { chromium } from '@playwright/test';
import { allOnPath, hasApt } from '../../src/lib/server/platform/local-redis/debian';

const STEP_TIMEOUT_MS = 600_000;

/** The headless shell builds no browser window around each test's page, so it is much the fastest. */
function installedChromium(): string | undefined {
  const browsers = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
  return allOnPath('chromium-headless-shell', ...browsers)[0]?.path;
}

function run(command: string, ...args: string[]): void {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  spawnSync(command, args, { env, stdio: ['ignore', 'ignore', 'inherit'], timeout: STEP_TIMEOUT_MS });
}

function playwrightChromium(): string | undefined {
  const path = chromium.executablePath();
  if (!existsSync(path)) {
    console.error("There is no Chromium on the PATH. Fetching Playwright's…");
    const cli = createRequire(import.meta.url).resolve('@playwright/test/cli');
    run(process.execPath, cli, 'install', '--no-shell', 'chromium');
  }
  // The download brings no system libraries, and without them it does not start.
  const starts =
    process.platform === 'linux' ? spawnSync(path, ['--version']).status === 0 : existsSync(path);
  return starts ? path : undefined;
}

function fromDebian(name: string): string | undefined {
  if (process.getuid?.() !== 0 || !hasApt()) return undefined;
  console.error(`Installing the system's ${name} package…`);
  run('apt-get', 'update');
  run('apt-get', 'install', '--yes', '--no-install-recommends', name);
  return allOnPath(name)[0]?.path;
}

/** A Chromium from the PATH, else Playwright's own, else Debian's package when run as root. */
export function chromiumPath(): string {
  const path = installedChromium() ?? playwrightChromium() ?? fromDebian('chromium-headless-shell');
  if (path === undefined) {
    throw new Error('Put a Chromium on the PATH, or run `npx playwright install --with-deps chromium`.');
  }
  return path;
}

/** A Firefox from the PATH, else Debian's package when run as root. */
export function firefoxPath(): string {
  const path = allOnPath('firefox-esr', 'firefox')[0]?.path ?? fromDebian('firefox-esr');
  if (path === undefined) throw new Error('Put a Firefox on the PATH.');
  return path;
}
