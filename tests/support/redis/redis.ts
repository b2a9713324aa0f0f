import { spawn, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createClient, createCluster, RedisClient } from 'redis';
import { redisProgram } from '../../../src/lib/server/platform/local-redis/program';
import { endProcess, freePort, isRunning, tempFolder, waitFor } from '../processes';

export type TestRedis = Awaited<ReturnType<typeof startRedis>>;

/** The Redis that the whole run shares. Keep to a prefix of your own, and never stop or flush it. */
export function sharedRedisUrl(): string {
  const url = process.env.SHRINK_TEST_REDIS_URL;
  if (!url) throw new Error('There is no shared Redis: tests/support/global-setup.ts has not run.');
  return url;
}

export function newPrefix(): string {
  return `test-${randomBytes(6).toString('hex')}`;
}

/** A client for looking at what is stored. End it with `destroy()`. */
export function connectRedis(url?: string) {
  const clusterUrls = url === undefined ? process.env.SHRINK_TEST_CLUSTER_URLS?.split(',') : undefined;
  if (clusterUrls === undefined) return connectServer(url ?? sharedRedisUrl());
  const cluster = createCluster({ rootNodes: clusterUrls.map((node) => ({ url: node })) }).on(
    'error',
    () => {},
  );
  // Its commands are the same, but for `sendCommand`.
  return cluster.connect() as unknown as ReturnType<typeof connectServer>;
}

function connectServer(url: string) {
  return createClient({ url })
    .on('error', () => {})
    .connect();
}

const plainClient = RedisClient.factory({ RESP: 2 });

/** One command on a connection of its own. The reply is in RESP2 form. */
export async function askRedis<T>(url: string, ...args: string[]): Promise<T> {
  const options = { url, RESP: 2, socket: { reconnectStrategy: false as const } };
  const client = plainClient(options).on('error', () => {});
  await client.connect();
  try {
    return await client.sendCommand<T>(args);
  } finally {
    if (client.isOpen) client.destroy();
  }
}

/**
 * A private Redis on loopback, with its data on disk. `args` are further redis-server arguments.
 * With a `sentinelConfig` it is a sentinel.
 */
export async function startRedis(args: string[] = [], sentinelConfig?: string) {
  const program = await redisProgram();
  const folder = tempFolder();
  const port = await freePort();
  const settings = ['--bind', '127.0.0.1', '--port', String(port), '--appendonly', 'yes', '--save', ''];
  if (sentinelConfig !== undefined) {
    await writeFile(join(folder, 'sentinel.conf'), sentinelConfig);
    settings.splice(4);
    settings.unshift('sentinel.conf', '--sentinel');
  }

  async function launch(): Promise<ChildProcess> {
    const started = spawn(program.path, [...settings, ...args], { cwd: folder, env: program.env });
    let output = '';
    for (const stream of [started.stdout, started.stderr]) stream.on('data', (text) => (output += text));
    await waitFor('Redis to start', () => {
      if (!isRunning(started)) throw new Error(`Redis did not start:\n${output}`);
      return /ready to accept connections|sentinel id is/i.test(output);
    });
    return started;
  }
  let child = await launch();

  return {
    url: `redis://127.0.0.1:${port}`,
    port,
    folder,
    /** `kill -9`. The data stays, for `restart`. */
    kill: () => endProcess(child, 'SIGKILL'),
    /** Keeps the connections open and answers nothing, until `thaw`. */
    freeze: () => void child.kill('SIGSTOP'),
    thaw: () => void child.kill('SIGCONT'),
    /** On the same port and data, whether it is running or was killed. */
    async restart() {
      child.kill('SIGCONT');
      await endProcess(child, 'SIGTERM');
      child = await launch();
    },
    /** Ends it for good and removes its data. */
    async stop() {
      await endProcess(child, 'SIGKILL');
      await rm(folder, { recursive: true, force: true });
    },
  };
}
