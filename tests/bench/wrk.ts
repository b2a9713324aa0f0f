import { execFile } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import type { Program } from '../../src/lib/server/platform/local-redis/debian';

export const CONNECTIONS = 64;
/** How long the last answers may take once the sending has stopped. */
const TIMEOUT_SECONDS = 10;
const SCRIPT = fileURLToPath(new URL('load.lua', import.meta.url));

export interface Load {
  url: URL;
  /** Requested in this order, again and again. */
  paths: string[];
  body?: string;
  seconds: number;
  seed: number;
}

export interface LoadResult {
  /** The number of answers with each status. */
  statuses: Record<string, number>;
  seconds: number;
  /** wrk's own. Near `seconds`, it was wrk that set the pace. */
  cpuSeconds: number;
  p99Ms: number;
  socketErrors: number;
  unanswered: number;
}

export async function runWrk(
  wrk: Program,
  load: Load,
  folder: string,
  signal: AbortSignal,
): Promise<LoadResult> {
  const pathsFile = join(folder, 'paths.txt');
  await writeFile(pathsFile, load.paths.join('\n'));
  const { url, seconds, seed } = load;
  // No name is left to a resolver, which could lead away from loopback.
  const origin = url.origin.replace('//localhost', '//127.0.0.1');
  const flags = [
    '-t1',
    `-c${CONNECTIONS}`,
    `-d${seconds + TIMEOUT_SECONDS}s`,
    `--timeout=${TIMEOUT_SECONDS}s`,
  ];
  const scriptArgs = [pathsFile, url.host, seconds, CONNECTIONS, seed, load.body ?? ''].map(String);
  const args = [...flags, '-s', SCRIPT, origin, '--', ...scriptArgs];
  const { stdout, stderr } = await promisify(execFile)(wrk.path, args, { env: wrk.env, signal });
  const json = /^RESULT (.*)$/m.exec(stdout)?.[1];
  if (json === undefined) throw new Error(`wrk gave no result:\n${stdout}${stderr}`);
  return JSON.parse(json) as LoadResult;
}
