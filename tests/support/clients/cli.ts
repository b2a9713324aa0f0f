import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { RequestListener } from 'node:http';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { startDestination } from '../destination';
import { folderForTest } from '../for-test';
import { CLI, type Settings } from '../server';

interface RunOptions {
  input?: string | Buffer;
  env?: Settings;
  /** The command takes its standard error for a terminal. */
  terminal?: boolean;
}

/** A person with a home folder of their own, who runs the built command in it. */
export function userOf(origin: string, settings: Settings = {}) {
  const home = folderForTest();

  function start(args: string[], { input = '', env, terminal }: RunOptions = {}) {
    const preload = terminal ? ['--import', 'data:text/javascript,process.stderr.isTTY=true'] : [];
    const child = spawn(process.execPath, [...preload, CLI, ...args], {
      cwd: home,
      env: { HOME: home, SHRINK_URL: origin, ...settings, ...env },
    });
    onTestFinished(() => void child.kill());
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'] as const) {
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
    }
    child.stdin.on('error', () => undefined).end(input);
    const ended = once(child, 'close').then(([code]) => ({ code: code as number | null, ...output }));
    return { child, ended };
  }

  return {
    home,
    tokensFile: join(home, '.config/shrink/tokens.jsonl'),
    start,
    run: (args: string[], options?: RunOptions) => start(args, options).ended,
  };
}

/** A loopback server that answers as the test says, until the test ends. */
export async function mockServer(respond: RequestListener) {
  const server = await startDestination(respond);
  onTestFinished(server.stop);
  return server;
}
