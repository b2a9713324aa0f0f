import cluster from 'node:cluster';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { StartError } from '$lib/server/platform/errors';
import { startLocalRedis } from '$lib/server/platform/local-redis/supervisor';
import { createLog } from '$lib/server/platform/log';
import { settings, type Config, type Environment } from '$lib/server/platform/settings/config';
import { namesRedis } from '$lib/server/platform/settings/redis-settings';
import { WORKER_VARIABLE } from '$lib/server/platform/workers/messages';
import { startPool } from '$lib/server/platform/workers/pool';

/** Beside this chunk in the build. Under `npm start`, `process.argv` names another script. */
const COMMAND = 'main.js';

/** Settles `PORT=0` here, or the port would change whenever all workers are down at once. */
async function choosePort({ HOST, PORT }: Config): Promise<number> {
  if (PORT !== 0) return PORT;
  const probe = createServer();
  try {
    await once(probe.listen({ host: HOST, port: 0 }), 'listening');
  } catch {
    // The first worker meets the same error, and explains it.
    return PORT;
  }
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** The primary: it runs the local Redis and the workers until `stopped`, and serves no request itself. */
export async function superviseWorkers(
  config: Config,
  {
    fastLane,
    environment,
    stopped,
  }: { fastLane: boolean; environment: Environment; stopped: Promise<unknown> },
  announce: (url: string) => void,
): Promise<void> {
  if (!cluster.isPrimary) {
    throw new StartError('The setting WORKERS must be 1 under a process manager in cluster mode.');
  }
  const log = createLog();
  const local = namesRedis(config) ? null : await startLocalRedis(config, log);
  try {
    const pool = startPool({
      size: config.WORKERS,
      exec: fileURLToPath(new URL(/* @vite-ignore */ COMMAND, import.meta.url)),
      args: fastLane ? ['serve'] : ['serve', '--no-fast-lane'],
      env: {
        // A worker reads no .env, so one that starts later has the same settings as the rest.
        ...Object.fromEntries(Object.keys(settings.shape).map((name) => [name, environment[name]])),
        PORT: String(await choosePort(config)),
        [WORKER_VARIABLE]: local?.socketPath ?? '',
      },
      log,
    });
    try {
      const url = await Promise.race([pool.listening, stopped.then(() => null)]);
      if (url !== null) announce(url);
      await stopped;
    } finally {
      await pool.stop();
    }
  } finally {
    await local?.stop();
  }
}
