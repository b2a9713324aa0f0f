import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';

import { request, type IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import type { ImportSummary } from '../../src/lib/domain/transfer/import';
import { startServer, type Context } from './processes';
import { RedisClient } from 'redis';
import { startCluster } from '../support/redis/cluster';

export const MAIN = fileURLToPath(new URL('../../build/cli/main.js', import.meta.url));
const PARALLEL_CALLS = 32;
/** Clicks are flushed within a second. */
const FLUSH_WAIT_MS = 1500;
const POLL_MS = 50;
const UNMERGED = 'shrink:unfolded';

export interface Shrink {
  url: URL;
  pid: number;
  /** Of the local Redis, or of each shard. */
  redisPids: number[];
  /** Sends a command to the Redis that holds its key. */
  ask<T>(...args: string[]): Promise<T>;
  /** The admin's. */
  token: string;
  signal: AbortSignal;
  /** The `data` of a route under /api/v1. With a body, it is a POST. */
  call<T>(path: string, body?: object): Promise<T>;
  /** Creates a link from each request body, and returns the codes in the same order. */
  shorten(bodies: object[], inWorkspace?: boolean): Promise<string[]>;
  /** The id of the workspace that its links are made in. */
  workspace: string;
  /** Resolves when Redis has every click, and none is left to merge. Gives the seconds that the merges took. */
  settle(): Promise<number>;
}

async function mapInParallel<T, R>(items: T[], work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  const queue = items.entries();
  const worker = async (): Promise<void> => {
    for (const [index, item] of queue) results[index] = await work(item);
  };
  await Promise.all(Array.from({ length: PARALLEL_CALLS }, worker));
  return results;
}

export interface SetUp {
  /** They follow `serve`. */
  flags?: string[];
  settings?: Record<string, string>;
  /** On a cluster of three primaries that write as the local Redis does. */
  sharded?: boolean;
}

async function startShards({ defer }: Context) {
  const cluster = await startCluster();
  defer(cluster.stop);
  for (const node of cluster.primaries)
    await node.ask('CONFIG', 'SET', 'appendonly', 'yes', 'appendfsync', 'always');
  return cluster;
}

/** The built server on a Redis of its own, with a workspace, a second domain and devices counted. */
export async function startShrink(
  context: Context,
  { flags = [], settings, sharded }: SetUp = {},
): Promise<Shrink> {
  const { folder, signal } = context;
  const cluster = sharded ? await startShards(context) : undefined;
  const token = randomBytes(24).toString('hex');
  const dataDir = join(folder, 'data');
  const { url, pid } = await startServer(context, [MAIN, 'serve', ...flags], {
    PORT: '0',
    DATA_DIR: dataDir,
    TRUST_PROXY: 'loopback',
    RATE_LIMITS: 'off',
    BACKUP_EVERY: 'off',
    COUNT_DEVICES: 'true',
    ADMIN_TOKEN: token,
    ...cluster?.settings,
    ...settings,
  });

  async function call<T>(path: string, body?: object): Promise<T> {
    signal.throwIfAborted();
    const response = await fetch(new URL(`/api/v1/${path}`, url), {
      method: body ? 'POST' : 'GET',
      headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
      body: body && JSON.stringify(body),
      redirect: 'error',
    });
    if (!response.ok)
      throw new Error(`/api/v1/${path} answered ${response.status}: ${await response.text()}`);
    return ((await response.json()) as { data: T }).data;
  }

  const { id: workspace } = await call<{ id: string }>('workspaces', {
    name: 'Bench',
    zone: 'Europe/Berlin',
  });
  await call('domains', { origin: 'https://second.example' });

  const socket = {
    path: join(dataDir, 'redis/redis.sock'),
    tls: false as const,
    reconnectStrategy: false as const,
  };
  const local = RedisClient.factory({ RESP: 2 })({ socket, RESP: 2, commandOptions: { timeout: undefined } });
  if (!cluster) {
    await local.connect();
    context.defer(async () => local.destroy());
  }
  const ask = <T>(...args: string[]): Promise<T> =>
    cluster ? Promise.any(cluster.primaries.map((node) => node.ask<T>(...args))) : local.sendCommand<T>(args);

  /** Merges are made due at once. Under a lasting load each would cover five minutes, so this overstates their cost. */
  async function settle(): Promise<number> {
    await sleep(FLUSH_WAIT_MS, undefined, { signal });
    const waiting = (): Promise<number> => ask('ZCOUNT', UNMERGED, '0', '0');
    const batches = await ask<number>('ZUNIONSTORE', UNMERGED, '1', UNMERGED, 'WEIGHTS', '0');
    if (batches === 0) return 0;
    while ((await waiting()) === batches) await sleep(POLL_MS, undefined, { signal });
    const startedAtMs = performance.now();
    while ((await ask<number>('ZCARD', UNMERGED)) > 0) await sleep(POLL_MS, undefined, { signal });
    return (performance.now() - startedAtMs + POLL_MS) / 1000;
  }

  return {
    workspace,
    settle,
    url,
    pid,
    redisPids: (cluster
      ? await Promise.all(cluster.primaries.map((node) => node.ask('INFO', 'server')))
      : [await ask<string>('INFO', 'server')]
    ).map((info) => Number(/^process_id:(\d+)/m.exec(info)?.[1])),
    ask,
    token,
    signal,
    call,
    shorten: (bodies, inWorkspace = true) =>
      mapInParallel(
        bodies,
        async (body) =>
          (await call<{ code: string }>(inWorkspace ? `shorten?workspace=${workspace}` : 'shorten', body))
            .code,
      ),
  };
}

/** Not `fetch`, which gives up on an answer after five minutes. */
export async function send(
  { url, token, signal }: Shrink,
  path: string,
  file?: string,
): Promise<IncomingMessage> {
  const headers = { authorization: `Bearer ${token}` };
  const sent = request(new URL(`/api/v1/${path}`, url), { method: file ? 'POST' : 'GET', headers, signal });
  if (file) createReadStream(file).pipe(sent);
  else sent.end();
  const [response] = (await once(sent, 'response')) as [IncomingMessage];
  if (response.statusCode === 200) return response;
  throw new Error(`/api/v1/${path} answered ${response.statusCode}: ${JSON.stringify(await json(response))}`);
}

export async function importRows(shrink: Shrink, file: string, rows: number, dryRun = false): Promise<void> {
  const answer = await send(shrink, `import?dry_run=${dryRun}`, file);
  const { data } = (await json(answer)) as { data: ImportSummary };
  if (data.imported !== rows) throw new Error(`Of ${rows} rows, ${data.imported} were imported.`);
}

/** Counts the CSV export's column. The workload's links have no comma in any cell. */
export async function countClicks(shrink: Shrink): Promise<number> {
  await sleep(FLUSH_WAIT_MS, undefined, { signal: shrink.signal });
  let [column, clicks] = [-1, 0];
  for await (const line of createInterface(await send(shrink, 'export?format=csv'))) {
    if (column < 0) column = line.split(',').indexOf('clicks');
    else clicks += Number(line.split(',')[column]);
  }
  return clicks;
}
