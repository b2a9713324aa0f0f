import { execFile } from 'node:child_process';
import { cpSync, existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, it, vi } from 'vitest';
import manifest from '../../package.json';
import { folderForTest, shrinkForTest } from '../support/for-test';

vi.setConfig({ testTimeout: 900_000 });

/** Without what `npm run` adds, which would point the inner npm at this checkout. */
const USER_ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)|GIT_|NODE_ENV$)/.test(name),
  ),
);

async function run(cwd: string, command: string, args: string[], env = {}): Promise<string> {
  return (await promisify(execFile)(command, args, { cwd, env: { ...USER_ENV, ...env } })).stdout;
}

/** A repository of the files as they are now, committed or not. */
async function gitUrl(): Promise<string> {
  const folder = folderForTest();
  const files = await run('.', 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of files.split('\0').filter(existsSync)) cpSync(file, join(folder, file));
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], [...author, 'commit', '-m', 'Test']])
    await run(folder, 'git', args);
  return `git+${pathToFileURL(folder)}`;
}

async function expectWholeProduct(bin: string, packageFolder: string, modules: string): Promise<void> {
  expect(readdirSync(packageFolder)).not.toContain('src');
  for (const tool of ['vite', 'svelte', '@sveltejs/kit', 'typescript']) {
    expect(existsSync(join(modules, tool)), tool).toBe(false);
  }
  expect(existsSync(join(modules, 'redis'))).toBe(true);

  const shrink = await shrinkForTest({ TRUST_PROXY: 'loopback' }, { localRedis: true, cli: bin });
  const home = await shrink.visit('/');
  const assets = home.text.match(/\/-\/app\/[^"']+\.(js|css)/g) ?? [];
  expect(assets.length).toBeGreaterThan(1);
  for (const path of [...assets, '/-/docs', '/-/admin', '/favicon.ico']) {
    expect((await shrink.visit(path)).status, path).toBe(200);
  }

  const cwd = folderForTest();
  const env = { SHRINK_URL: shrink.origin, XDG_CONFIG_HOME: cwd };
  expect(await run(cwd, bin, ['--version'])).toBe(`${manifest.version}\n`);
  const { pathname } = new URL(await run(cwd, bin, ['shorten', 'https://example.com/installed'], env));
  const visit = await shrink.visit(pathname, { headers: { 'x-forwarded-for': '8.8.8.8' } });
  expect(visit.headers.location).toBe('https://example.com/installed');
  expect((await shrink.visit(`/api/v1/qr${pathname}.png`)).status).toBe(200);
  await expect
    .poll(async () => (await shrink.api('GET', `/api/v1/stats${pathname}`)).body.data.countries)
    .toEqual([{ country: 'US', clicks: 1 }]);
}

it('runs from the tarball, installed globally', async () => {
  const prefix = folderForTest();
  await run('.', 'npm', ['pack', '--pack-destination', prefix]);
  const tarball = `./shrink-${manifest.version}.tgz`;
  await run(prefix, 'npm', ['install', '--global', '--prefer-offline', '--prefix', prefix, tarball]);
  const installed = join(prefix, 'lib/node_modules/shrink');
  await expectWholeProduct(join(prefix, 'bin/shrink'), installed, join(installed, 'node_modules'));
});

it('runs from a git URL, installed in a folder', async () => {
  const folder = folderForTest();
  writeFileSync(join(folder, 'package.json'), '{}');
  await run(folder, 'npm', ['install', '--prefer-offline', await gitUrl()]);
  const modules = join(folder, 'node_modules');
  await expectWholeProduct(join(modules, '.bin/shrink'), join(modules, 'shrink'), modules);
});

it('starts from a new clone, without fetching the tools of the tests', async () => {
  const folder = folderForTest();
  await run(folder, 'git', ['clone', (await gitUrl()).replace('git+', ''), '.']);
  expect(await run(folder, 'npm', ['start', '--', '--help'])).toContain('run the server');
  for (const tool of ['vitest', 'eslint', 'prettier', 'playwright-core', 'knip']) {
    expect(existsSync(join(folder, 'node_modules', tool)), tool).toBe(false);
  }
  const shrink = await shrinkForTest({}, { localRedis: true, cli: join(folder, 'build/cli/main.js') });
  expect((await shrink.visit('/')).status).toBe(200);
  expect(await run(folder, join(folder, 'build/bin/shrink'), ['--version'])).toContain(manifest.version);

  // An upgrade is built beside the running server, which still finds a page that it had not loaded.
  writeFileSync(join(folder, 'static/-/new.txt'), 'new');
  const styles = () => readdirSync(join(folder, 'build/web/client/-/app/immutable/assets'));
  const before = styles();
  await run(folder, 'npm', ['run', 'stage']);
  expect((await shrink.visit('/-/about')).status).toBe(200);
  const { ino } = statSync(join(folder, '.staged/build/.stamp'));
  await run(folder, 'npm', ['start', '--', '--help']);
  expect(statSync(join(folder, 'build/.stamp')).ino).toBe(ino);
  expect(existsSync(join(folder, 'build/web/client/-/new.txt'))).toBe(true);
  expect(styles()).toEqual(before);
});
