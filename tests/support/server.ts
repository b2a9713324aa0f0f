import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { clientOf } from './clients/http';
import { endProcess, isRunning, tempFolder, waitFor } from './processes';
import { newPrefix } from './redis/redis';

export const ADMIN_TOKEN = 'ad'.repeat(24);
export const CLI = fileURLToPath(new URL('../../build/cli/main.js', import.meta.url));

const CLOCK_PRELOAD = new URL('clock-preload.js', import.meta.url).href;
/** Nothing else is inherited, so that a developer's own REDIS_URL or DATA_DIR never reaches a test. */
const INHERITED = ['PATH', 'HOME', 'XDG_CACHE_HOME', 'TMPDIR', 'SystemRoot'];

/** An undefined value leaves a default out. */
export type Settings = Record<string, string | undefined>;

export interface ShrinkOptions {
  /** False sends every request through SvelteKit. */
  fastPath?: boolean;
  /** Shrink starts its own Redis in DATA_DIR, as it does when the run has no shared one. */
  localRedis?: boolean;
  /** The working folder, which the caller then removes. By default a temporary one. */
  cwd?: string;
  /** An installed `shrink` command, in place of this checkout's. */
  cli?: string;
}

export type Shrink = Awaited<ReturnType<typeof startShrink>>;

/** The run's Redis or cluster, unless the test names its own. */
function sharedRedis(settings: Settings): Settings {
  if (['REDIS_URL', 'REDIS_CLUSTER_URLS', 'REDIS_SENTINEL_URLS'].some((name) => name in settings)) return {};
  const { SHRINK_TEST_REDIS_URL, SHRINK_TEST_CLUSTER_URLS } = process.env;
  return { REDIS_URL: SHRINK_TEST_REDIS_URL, REDIS_CLUSTER_URLS: SHRINK_TEST_CLUSTER_URLS };
}

function launch(settings: Settings, options: ShrinkOptions) {
  const cwd = options.cwd ?? tempFolder();
  const env: Settings = {
    ...Object.fromEntries(INHERITED.map((name) => [name, process.env[name]])),
    // From Node 22 on, servers share their compiled code. A new build starts without any.
    NODE_COMPILE_CACHE: join(CLI, '../../compile-cache'),
    PORT: '0',
    DATA_DIR: join(cwd, 'data'),
    ...(options.localRedis ? { REDIS_URL: undefined } : sharedRedis(settings)),
    REDIS_PREFIX: newPrefix(),
    RATE_LIMITS: 'off',
    ADMIN_TOKEN,
    ...settings,
  };
  const args = ['--import', CLOCK_PRELOAD, options.cli ?? CLI, 'serve'];
  if (options.fastPath === false) args.push('--no-fast-lane');
  // Detached, so that a test can signal the process group as a terminal does.
  const child = spawn(process.execPath, args, {
    cwd,
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });

  let output = '';
  const streams = [child.stdout!, child.stderr!];
  for (const stream of streams) stream.setEncoding('utf8').on('data', (text) => (output += text));
  const drained = Promise.all(streams.map((stream) => once(stream, 'close')));

  async function stop(): Promise<void> {
    await endProcess(child, 'SIGTERM');
    if (options.cwd === undefined) await rm(cwd, { recursive: true, force: true });
  }

  /** The origin once it serves, or null if it ends instead. */
  async function outcome(): Promise<string | null> {
    const origin = () => /is running at (http:\/\/\S+)\s/.exec(output)?.[1];
    await waitFor('Shrink to start', () => origin() ?? !isRunning(child)).catch(async (error) => {
      await endProcess(child, 'SIGKILL');
      throw new Error(`Shrink neither started nor ended:\n${output}`, { cause: error });
    });
    if (!isRunning(child)) await drained;
    return origin() ?? null;
  }

  return { child, cwd, env, output: () => output, stop, outcome };
}

/** Runs the built server on a free loopback port, with links of its own. */
export async function startShrink(settings: Settings = {}, options: ShrinkOptions = {}) {
  const { child, cwd, env, output, stop, outcome } = launch(settings, options);
  const exited = new Promise<number | null>((resolve) => child.once('exit', resolve));
  const origin = await outcome();
  if (origin === null) {
    await stop();
    throw new Error(`Shrink did not start:\n${output()}`);
  }

  async function tellPreload(message: 'flush' | { clockOffsetMs: number }): Promise<void> {
    child.send(message);
    await once(child, 'message');
  }

  let clockOffsetMs = 0;
  function shiftClock(offsetMs: number): Promise<void> {
    clockOffsetMs = offsetMs;
    return tellPreload({ clockOffsetMs });
  }

  const client = clientOf(origin);
  const flush = () => tellPreload('flush');

  return {
    ...client,
    /** Writes the buffered clicks to Redis now, and not at the next second. For a server without workers. */
    flush,
    flushedClicks: (code: string) => flush().then(() => client.clicks(code)),
    origin,
    cwd,
    /** Pass it to `startShrink` for another server on the same links. */
    env,
    prefix: env.REDIS_PREFIX ?? 'shrink',
    pid: child.pid!,
    /** Standard output and error so far. */
    output,
    /** The exit code, or null after a fatal signal. */
    exited,
    /** The server's `Date.now`, which keeps running. Redis stays on the real time. */
    clock: {
      now: () => Date.now() + clockOffsetMs,
      set: (time: number | string) => shiftClock(new Date(time).getTime() - Date.now()),
      advance: (ms: number) => shiftClock(clockOffsetMs + ms),
      reset: () => shiftClock(0),
    },
    /** SIGTERM, then removes the temporary folder. */
    stop,
    /** `kill -9`. The folder stays, and a local Redis keeps running. */
    kill: () => endProcess(child, 'SIGKILL'),
    /** Ctrl-C: SIGINT to the whole process group. */
    interrupt: () => void process.kill(-child.pid!, 'SIGINT'),
  };
}

/** Runs a server that is expected to refuse to start. Throws if it starts. */
export async function failedStart(settings: Settings = {}, options: ShrinkOptions = {}) {
  const { child, output, stop, outcome } = launch(settings, options);
  const origin = await outcome();
  await stop();
  if (origin !== null) throw new Error(`Shrink started although it should not:\n${output()}`);
  return { exitCode: child.exitCode, output: output() };
}
