import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { obtainProgram } from '../../support/programs';
import { watchMemory, type Context } from '../processes';
import { importRows, send, startShrink, type SetUp, type Shrink } from '../shrink';
import { destination } from '../workload';
import { runWrk, type LoadResult } from '../wrk';

const VISITED_LINKS = 100;
const PAGES = 20;
const PING_INTERVAL_MS = 5;
const NEWLINE = 10;

export interface Step {
  seconds: number;
  /** The server's peak. */
  mb: number;
}

export type Transfers = Record<'Import' | 'Backup' | 'CSV export', Step>;

interface Page {
  links: unknown[];
  nextCursor: string | null;
}

export async function emptyShrink(context: Context, setUp?: SetUp): Promise<Shrink> {
  return startShrink({ ...context, folder: await mkdtemp(join(context.folder, 'server-')) }, setUp);
}

async function step(shrink: Shrink, work: () => Promise<unknown>): Promise<Step> {
  const [peak, startedAtMs] = [watchMemory(shrink.pid), performance.now()];
  await work();
  return { seconds: (performance.now() - startedAtMs) / 1000, mb: peak() };
}

function importStep(shrink: Shrink, file: string, rows: number, dryRun = false): Promise<Step> {
  return step(shrink, () => importRows(shrink, file, rows, dryRun));
}

function exportStep(shrink: Shrink, format: string, rows: number): Promise<Step> {
  return step(shrink, async () => {
    let lines = 0;
    for await (const chunk of (await send(shrink, `export?format=${format}`)) as AsyncIterable<Buffer>) {
      for (let at = chunk.indexOf(NEWLINE); at >= 0; at = chunk.indexOf(NEWLINE, at + 1)) lines++;
    }
    if (lines <= rows) throw new Error(`The ${format} export of ${rows} links has ${lines} lines.`);
  });
}

/** Without the buffers of clients and of the append-only file, which come and go. */
async function redisBytes({ ask }: Shrink): Promise<number> {
  const info = await ask<string>('INFO', 'memory');
  const field = (name: string): number => Number(new RegExp(`^${name}:(\\d+)`, 'm').exec(info)?.[1] ?? 0);
  return field('used_memory') - field('mem_clients_normal') - field('mem_aof_buffer');
}

/** Fills an empty server from a file, and reads it all out again. */
export async function measureTransfers(
  shrink: Shrink,
  file: string,
  rows: number,
): Promise<{ steps: Transfers; bytesPerLink: number }> {
  const emptyBytes = await redisBytes(shrink);
  const steps = {
    Import: await importStep(shrink, file, rows),
    Backup: await exportStep(shrink, 'jsonl', rows),
    'CSV export': await exportStep(shrink, 'csv', rows),
  };
  return { steps, bytesPerLink: ((await redisBytes(shrink)) - emptyBytes) / rows };
}

export function measureDryRun(shrink: Shrink, file: string, rows: number): Promise<Step> {
  return importStep(shrink, file, rows, true);
}

export async function measureCreatedBytes(
  shrink: Shrink,
  links: number,
  inWorkspace: boolean,
): Promise<number> {
  const emptyBytes = await redisBytes(shrink);
  await shrink.shorten(
    Array.from({ length: links }, (_, index) => ({ url: destination(index) })),
    inWorkspace,
  );
  return ((await redisBytes(shrink)) - emptyBytes) / links;
}

/** wrk asks for redirects as fast as it can, a second at a time, for as long as the import takes. */
export async function measureBusyImport(
  context: Context,
  file: string,
  rows: number,
): Promise<Step & { loads: LoadResult[]; shrink: Shrink }> {
  const [wrk, shrink] = [await obtainProgram('wrk'), await emptyShrink(context)];
  const bodies = Array.from({ length: VISITED_LINKS }, (_, index) => ({ url: destination(index) }));
  const paths = (await shrink.shorten(bodies)).map((code) => `/${code}`);
  const loads: LoadResult[] = [];
  let isImporting = true;
  async function visit(): Promise<void> {
    while (isImporting) {
      const load = { url: shrink.url, paths, seconds: 1, seed: loads.length + 1 };
      loads.push(await runWrk(wrk, load, context.folder, context.signal));
    }
  }
  const importing = importStep(shrink, file, rows).finally(() => (isImporting = false));
  const [done] = await Promise.all([importing, visit()]);
  return { ...done, loads, shrink };
}

/** The slowest answer while following the cursor for up to `pages` pages, and the links that they held. */
async function slowestPage(
  shrink: Shrink,
  query: string,
  pages: number,
): Promise<{ ms: number; links: number }> {
  const found = { ms: 0, links: 0 };
  let cursor: string | null = '';
  for (let count = 0; count < pages && cursor !== null; count++) {
    const startedAtMs = performance.now();
    const page: Page = await shrink.call<Page>(`links?${query}&cursor=${encodeURIComponent(cursor)}`);
    found.ms = Math.max(found.ms, performance.now() - startedAtMs);
    found.links += page.links.length;
    cursor = page.nextCursor;
  }
  return found;
}

/** The search is for the oldest link and goes on to its end, while a second client keeps asking Redis. */
export async function measureList(
  shrink: Shrink,
): Promise<{ pageMs: number; searchMs: number; waitMs: number }> {
  // The first call loads the route.
  await shrink.call('links');
  const newest = await slowestPage(shrink, 'sort=newest', PAGES);
  const clicked = await slowestPage(shrink, 'sort=clicks', PAGES);

  let [waitMs, isSearching] = [0, true];
  async function ping(): Promise<void> {
    while (isSearching) {
      const startedAtMs = performance.now();
      await shrink.ask('PING');
      waitMs = Math.max(waitMs, performance.now() - startedAtMs);
      await sleep(PING_INTERVAL_MS);
    }
  }
  const searching = slowestPage(shrink, 'search=articles/0%3F', Infinity).finally(
    () => (isSearching = false),
  );
  const [search] = await Promise.all([searching, ping()]);
  if (search.links !== 1) throw new Error(`The search for one link found ${search.links}.`);
  return { pageMs: Math.max(newest.ms, clicked.ms), searchMs: search.ms, waitMs };
}
