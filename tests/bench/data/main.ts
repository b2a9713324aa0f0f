// `npm run bench:data`. The method is in docs/performance.md.
import { Command, Option } from 'commander';
import { formatCount } from '../../../src/lib/domain/limits';
import { wholeNumber } from '../options';
import type { Context } from '../processes';
import { atMost, markdownTable, sum } from '../report';
import { runBenchmark, type Findings } from '../run';
import { writeRows } from '../workload';
import { VISITS_PER_LINK, writeDump } from './dump';
import * as measure from './measure';
import { measureTeam } from './team';

const MAX_IMPORT_SECONDS = 15;
/** "Flat": ten times the rows may take this many times the memory. */
const MAX_MEMORY_GROWTH = 1.5;
const MAX_DUMP_SECONDS = 180;
const MAX_PAGE_MS = 50;
const MAX_SEARCH_MS = 2000;
const MAX_REDIS_WAIT_MS = 100;
const MAX_LINK_BYTES = 500;
/** Each of these is a request, and a write to disk. */
const MAX_CREATED_LINKS = 20_000;

async function transfers(context: Context, rows: number): Promise<Findings> {
  async function atSize(size: number) {
    const file = await writeRows(context.folder, size);
    const dryRun = await measure.measureDryRun(await measure.emptyShrink(context), file, size);
    const shrink = await measure.emptyShrink(context);
    const { steps, bytesPerLink } = await measure.measureTransfers(shrink, file, size);
    return { shrink, bytesPerLink, steps: { 'Dry run': dryRun, ...steps } };
  }
  const [small, large] = [await atSize(Math.round(rows / 10)), await atSize(rows)];
  const list = await measure.measureList(large.shrink);
  const team = await measureTeam(context, large.shrink, rows);

  const names = Object.keys(small.steps) as (keyof typeof small.steps)[];
  const cell = ({ seconds, mb }: measure.Step): string => `${seconds.toFixed(1)} s, ${Math.round(mb)} MB`;
  const table = markdownTable(names, {
    'Time, peak memory': (name) => name,
    [`${formatCount(Math.round(rows / 10))} rows`]: (name) => cell(small.steps[name]),
    [`${formatCount(rows)} rows`]: (name) => cell(large.steps[name]),
  });
  return {
    text: `${table}\n\nA restore of 10,000 links with a month of statistics each: ${team.restoreSeconds.toFixed(1)} s`,
    verdicts: [
      ...names.map((name) =>
        atMost(`${name}, memory`, large.steps[name].mb / small.steps[name].mb, MAX_MEMORY_GROWTH, 'times'),
      ),
      atMost('Slowest page of the list', list.pageMs, MAX_PAGE_MS, 'ms'),
      atMost('Slowest answer of a search', list.searchMs, MAX_SEARCH_MS, 'ms'),
      atMost('Longest wait for Redis during the search', list.waitMs, MAX_REDIS_WAIT_MS, 'ms'),
      atMost('A page of a workspace’s list', team.pageMs, MAX_PAGE_MS, 'ms'),
      atMost('A search in its 10,000 links', team.searchMs, 200, 'ms'),
      atMost('Two years of one link’s statistics', team.linkMs, 50, 'ms'),
      atMost('30 days of a tag with 10,000 links', team.tagMs, 1000, 'ms'),
      atMost('30 days of the server', team.serverMs, 1000, 'ms'),
      atMost('Redis, an imported link', large.bytesPerLink, MAX_LINK_BYTES, 'bytes'),
    ],
  };
}

async function busy(context: Context, rows: number): Promise<Findings> {
  const fewRows = Math.round(rows / 10);
  const { loads, seconds } = await measure.measureBusyImport(
    context,
    await writeRows(context.folder, fewRows),
    fewRows,
  );
  const redirects = sum(loads.map(({ statuses }) => statuses[302] ?? 0));
  const faults =
    sum(loads.flatMap((load) => [...Object.values(load.statuses), load.socketErrors, load.unanswered])) -
    redirects;
  const rate = formatCount(Math.round(redirects / sum(loads.map((load) => load.seconds))));
  const p99Ms = Math.max(...loads.map((load) => load.p99Ms)).toFixed(1);
  const created = Math.min(fewRows, MAX_CREATED_LINKS);
  const bytesOf = async (inWorkspace: boolean): Promise<number> =>
    measure.measureCreatedBytes(await measure.emptyShrink(context), created, inWorkspace);
  const [createdBytes, teamBytes] = [await bytesOf(false), await bytesOf(true)];
  return {
    text: `\nRedis, a workspace’s link from the API: ${Math.round(teamBytes)} bytes`,
    verdicts: [
      atMost(`Import of ${formatCount(fewRows)} rows under load`, seconds, MAX_IMPORT_SECONDS, 's'),
      {
        met: redirects > 0 && faults === 0,
        text: `Redirects meanwhile: ${rate} a second, p99 ${p99Ms} ms in the worst second, ${faults} failed`,
      },
      atMost(
        `Redis, one of ${formatCount(created)} links from the API`,
        createdBytes,
        MAX_LINK_BYTES,
        'bytes',
      ),
    ],
  };
}

async function dump(context: Context, rows: number): Promise<Findings> {
  async function dumpOf(links: number) {
    const imported = await measure.measureBusyImport(context, await writeDump(context.folder, links), links);
    await imported.shrink.settle();
    const { clicks } = await imported.shrink.call<{ clicks: number }>('analytics?period=all');
    const visits = sum(imported.loads.map(({ statuses }) => statuses[302] ?? 0));
    return { ...imported, visits, isWhole: clicks === links * VISITS_PER_LINK + visits };
  }
  const links = Math.round(rows / 10);
  const [small, large] = [await dumpOf(Math.round(links / 10)), await dumpOf(links)];
  return {
    text: '',
    verdicts: [
      atMost(
        `A dump with ${formatCount(links * VISITS_PER_LINK)} log rows under load`,
        large.seconds,
        MAX_DUMP_SECONDS,
        's',
      ),
      atMost(
        `Its memory, ${Math.round(large.mb)} MB, against a tenth of it`,
        large.mb / small.mb,
        MAX_MEMORY_GROWTH,
        'times',
      ),
      {
        met: large.isWhole,
        text: `Its clicks are counted, with ${formatCount(Math.round(large.visits / large.seconds))} redirects a second meanwhile`,
      },
    ],
  };
}

const PARTS = { transfers, busy, dump };

function readOptions() {
  return new Command('npm run bench:data --')
    .option('--rows <n>', 'the larger size; the smaller is a tenth', wholeNumber(1000, 1_500_000), 1_000_000)
    .addOption(
      new Option('--parts <names...>', 'what to measure')
        .choices(Object.keys(PARTS))
        .default(Object.keys(PARTS)),
    )
    .parse()
    .opts<{ rows: number; parts: (keyof typeof PARTS)[] }>();
}

await runBenchmark(readOptions, async ({ rows, parts }, context) => {
  const all: Findings[] = [];
  for (const part of parts) {
    console.error(`Measuring ${part}…`);
    all.push(await PARTS[part](context, rows));
  }
  return {
    text: `\n${all.map(({ text }) => text).join('')}`,
    verdicts: all.flatMap(({ verdicts }) => verdicts),
  };
});
