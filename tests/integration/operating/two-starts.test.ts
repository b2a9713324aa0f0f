import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { claimFolder } from '$lib/server/platform/local-redis/folder';
import { folderForTest } from '../../support/for-test';

/** A new clone, whose npm installs nothing and finishes once the file `go` exists. */
function newClone() {
  const cwd = folderForTest();
  cpSync('scripts', join(cwd, 'scripts'), { recursive: true });
  cpSync('package.json', join(cwd, 'package.json'));
  mkdirSync(join(cwd, 'bin'));
  const npm = '#!/bin/sh\nuntil [ -e ../go ]; do sleep 0.05; done\nmkdir node_modules';
  writeFileSync(join(cwd, 'bin/npm'), npm, { mode: 0o755 });
  writeFileSync(
    join(cwd, 'scripts/build.js'),
    `import fs from 'node:fs';
    fs.mkdirSync('build/cli', { recursive: true });
    fs.writeFileSync('build/cli/main.js', 'console.error("Serving")');`,
  );

  function start() {
    const PATH = [join(cwd, 'bin'), dirname(process.execPath), process.env.PATH].join(delimiter);
    const child = spawn(process.execPath, ['scripts/start.js'], { cwd, env: { PATH }, detached: true });
    let output = '';
    child.stderr.on('data', (text) => (output += text));
    const ended = once(child, 'close').then(() => output);
    function kill(): void {
      if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid!, 'SIGKILL');
    }
    onTestFinished(kill);
    return { output: () => output, ended, kill };
  }
  return { start, finishInstall: () => writeFileSync(join(cwd, 'go'), '') };
}

const SET_UP = 'Installing packages…\nBuilding Shrink…\n';
const WAITING = 'Waiting for another process that is setting up this folder…\n';

async function twoStarts() {
  const { start, finishInstall } = newClone();
  const first = start();
  await expect.poll(first.output).toContain('Installing');
  const second = start();
  await expect.poll(second.output).toBe(WAITING);
  return { first, second, finishInstall };
}

it('one start sets a new clone up, and the other waits for it', async () => {
  const { first, second, finishInstall } = await twoStarts();
  finishInstall();
  expect([await first.ended, await second.ended]).toEqual([`${SET_UP}Serving\n`, `${WAITING}Serving\n`]);
});

it('the waiting start takes over from one that is killed', async () => {
  const { first, second, finishInstall } = await twoStarts();
  first.kill();
  await first.ended;
  finishInstall();
  expect(await second.ended).toBe(`${WAITING}${SET_UP}Serving\n`);
});

it('one of two that claim a data folder in the same instant gets it', async () => {
  const folder = folderForTest();
  const claims = await Promise.allSettled([claimFolder(folder), claimFolder(folder)]);
  for (const claim of claims) if (claim.status === 'fulfilled') await claim.value.release();
  expect(claims.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
});
