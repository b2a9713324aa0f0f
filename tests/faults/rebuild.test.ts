import { cpSync, rmSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { folderForTest, shrinkForTest } from '../support/for-test';

it('a server whose build is taken away keeps redirecting, and says to restart it', async () => {
  const folder = folderForTest();
  for (const name of ['build', 'package.json']) cpSync(name, join(folder, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  const shrink = await shrinkForTest({}, { cli: join(folder, 'build/cli/main.js') });
  const { code } = await shrink.shorten();
  rmSync(join(folder, 'build'), { recursive: true });

  for (const path of ['/', '/-/about', '/no/such/page', '/api/v1/trending']) {
    expect((await shrink.visit(path)).status, path).toBe(500);
  }
  await expect(shrink.visit('/favicon.ico')).rejects.toThrow('socket hang up');
  expect((await shrink.visit(`/${code}`)).status).toBe(302);
  expect(shrink.output()).toContain('After a new build, restart Shrink');
});
