import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderForTest } from '../../support/for-test';

/** In a checkout that has nothing installed, and with no npm to do it. */
function firstInstall(version: string): string {
  const cwd = folderForTest();
  cpSync('scripts/setup.js', join(cwd, 'scripts/setup.mjs'));
  const code = `Object.defineProperty(process.versions, 'node', { value: '${version}' });
    import('./scripts/setup.mjs').then((setup) => setup.install());`;
  return spawnSync(process.execPath, ['-e', code], { cwd, env: { PATH: cwd }, encoding: 'utf8' }).stderr;
}

it.each(['20.18.3', '21.7.3', '22.0.0', '22.11.0'])('Node %s is told which versions work', (version) => {
  expect(firstInstall(version)).toMatch(new RegExp(`^Shrink needs Node .*22.12.*this is ${version}.\n$`));
});

it.each(['20.19.0', '22.12.0', '24.0.0'])('Node %s installs', (version) => {
  expect(firstInstall(version)).toMatch(/^Installing packages/);
});
