import { createClient } from 'redis';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { request, type IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import type { ImportSummary } from '../../src/lib/domain/transfer/import';
import { startServer, type Context } from './processes';

const MAIN = fileURLToPath(new URL('../../build/cli/main.js', import.meta.url));
const PARALLEL_CALLS = 32;
/** Clicks are flushed within a second. */
const FLUSH_WAIT_MS = 1500;

export interface Shrink {
  url: URL;
  pid: number;
  redisPid: number;
  redisSocket: string;
  /** The admin's. */
  token: string;
  signal: AbortSignal;
  /** The `data` of a route under /api/v1. With a body, it is a POST. */
  call<T>(path: string, body?: object): Promise<T>;
  /** Creates a link from each request body, and returns the codes in the same order. */
  shorten(bodies: object[]): Promise<string[]>;
  /** The id of the workspace that its links are made in. */
  workspace: string;
  /** Resolves when Redis has every click, and none is left to fold. */
  settle(): Promise<void>;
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

/** The built server on a local Redis of its own, with a workspace, a second domain and devices counted. */
export async function startShrink(context: Context, flags: string[]): Promise<Shrink> {
  const { folder, signal } = context;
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
  const redisSocket = join(dataDir, 'redis/redis.sock');

  /** Folds are made due at once. Under a lasting load each would cover five minutes, so this overstates their cost. */
  async function settle(): Promise<void> {
    await sleep(FLUSH_WAIT_MS, undefined, { signal });
    const redis = await createClient({ socket: { path: redisSocket, tls: false } }).connect();
    try {
      const batches = await redis.zRange('shrink:unfolded', 0, -1);
      if (batches.length > 0)
        await redis.zAdd(
          'shrink:unfolded',
          batches.map((value) => ({ score: 0, value })),
          { condition: 'XX' },
        );
      while ((await redis.zCard('shrink:unfolded')) > 0) await sleep(50, undefined, { signal });
    } finally {
      redis.destroy();
    }
  }

  return {
    workspace,
    settle,
    url,
    pid,
    redisPid: Number(await readFile(join(dataDir, 'redis/redis.pid'), 'utf8')),
    redisSocket,
    token,
    signal,
    call,
    shorten: (bodies) =>
      mapInParallel(
        bodies,
        async (body) => (await call<{ code: string }>(`shorten?workspace=${workspace}`, body)).code,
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
