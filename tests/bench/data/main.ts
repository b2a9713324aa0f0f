// `npm run bench:data`. The method is in docs/performance.md.
import { Command } from 'commander';
import { formatCount } from '../../../src/lib/domain/limits';
import { wholeNumber } from '../options';
import { atMost, markdownTable } from '../report';
import { runBenchmark } from '../run';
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

function readRows(): number {
  return new Command('npm run bench:data --')
    .option('--rows <n>', 'the larger size; the smaller is a tenth', wholeNumber(1000, 1_500_000), 1_000_000)
    .parse()
    .opts<{ rows: number }>().rows;
}

await runBenchmark(readRows, async (rows, context) => {
  const fewRows = Math.round(rows / 10);
  async function atSize(size: number) {
    console.error(`Importing and exporting ${formatCount(size)} rows…`);
    const file = await writeRows(context.folder, size);
    const dryRun = await measure.measureDryRun(await measure.emptyShrink(context), file, size);
    const shrink = await measure.emptyShrink(context);
    const { steps, bytesPerLink } = await measure.measureTransfers(shrink, file, size);
    return { file, shrink, bytesPerLink, steps: { 'Dry run': dryRun, ...steps } };
  }

  const small = await atSize(fewRows);
  console.error('Importing while redirects go on…');
  const busy = await measure.measureBusyImport(context, small.file, fewRows);
  console.error('Importing two dumps while redirects go on…');
  async function dumpOf(links: number) {
    const imported = await measure.measureBusyImport(context, await writeDump(context.folder, links), links);
    await imported.shrink.settle();
    const { clicks } = await imported.shrink.call<{ clicks: number }>('analytics?period=all');
    const visits = imported.loads.reduce((sum, { statuses }) => sum + (statuses[302] ?? 0), 0);
    return { ...imported, visits, isWhole: clicks === links * VISITS_PER_LINK + visits };
  }
  const [smallDump, dump] = [await dumpOf(Math.round(fewRows / 10)), await dumpOf(fewRows)];
  console.error('Creating links through the API…');
  const created = Math.min(fewRows, MAX_CREATED_LINKS);
  const createdBytes = await measure.measureCreatedBytes(await measure.emptyShrink(context), created);
  const large = await atSize(rows);
  console.error('Listing and searching…');
  const list = await measure.measureList(large.shrink);

  console.error('Listing a workspace, and reading periods…');
  const team = await measureTeam(context, large.shrink, rows);

  const names = Object.keys(small.steps) as (keyof typeof small.steps)[];
  const cell = ({ seconds, mb }: measure.Step): string => `${seconds.toFixed(1)} s, ${Math.round(mb)} MB`;
  const table = markdownTable(names, {
    'Time, peak memory': (name) => name,
    [`${formatCount(fewRows)} rows`]: (name) => cell(small.steps[name]),
    [`${formatCount(rows)} rows`]: (name) => cell(large.steps[name]),
  });
  const total = (figure: (load: (typeof busy.loads)[number]) => number): number =>
    busy.loads.reduce((sum, load) => sum + figure(load), 0);
  const redirects = total(({ statuses }) => statuses[302] ?? 0);
  const answers = total(({ statuses }) => Object.values(statuses).reduce((sum, count) => sum + count, 0));
  const faults = answers - redirects + total((load) => load.socketErrors + load.unanswered);
  const rate = formatCount(Math.round(redirects / total(({ seconds }) => seconds)));
  const p99Ms = Math.max(...busy.loads.map((load) => load.p99Ms)).toFixed(1);

  const verdicts = [
    atMost(`Import of ${formatCount(fewRows)} rows under load`, busy.seconds, MAX_IMPORT_SECONDS, 's'),
    {
      met: redirects > 0 && faults === 0,
      text: `Redirects meanwhile: ${rate} a second, p99 ${p99Ms} ms in the worst second, ${faults} failed`,
    },
    ...names.map((name) =>
      atMost(`${name}, memory`, large.steps[name].mb / small.steps[name].mb, MAX_MEMORY_GROWTH, 'times'),
    ),
    atMost(
      `A dump with ${formatCount(fewRows * VISITS_PER_LINK)} log rows under load`,
      dump.seconds,
      MAX_DUMP_SECONDS,
      's',
    ),
    atMost(
      `Its memory, ${Math.round(dump.mb)} MB, against a tenth of it`,
      dump.mb / smallDump.mb,
      MAX_MEMORY_GROWTH,
      'times',
    ),
    {
      met: dump.isWhole,
      text: `Its clicks are counted, with ${formatCount(Math.round(dump.visits / dump.seconds))} redirects a second meanwhile`,
    },
    atMost('Slowest page of the list', list.pageMs, MAX_PAGE_MS, 'ms'),
    atMost('Slowest answer of a search', list.searchMs, MAX_SEARCH_MS, 'ms'),
    atMost('Longest wait for Redis during the search', list.waitMs, MAX_REDIS_WAIT_MS, 'ms'),
    atMost('A page of a workspace’s list', team.pageMs, MAX_PAGE_MS, 'ms'),
    atMost('A search in its 10,000 links', team.searchMs, 200, 'ms'),
    atMost('Two years of one link’s statistics', team.linkMs, 50, 'ms'),
    atMost('30 days of a tag with 10,000 links', team.tagMs, 1000, 'ms'),
    atMost('30 days of the server', team.serverMs, 1000, 'ms'),
    atMost('Redis, an imported link', large.bytesPerLink, MAX_LINK_BYTES, 'bytes'),
    atMost(`Redis, one of ${formatCount(created)} links from the API`, createdBytes, MAX_LINK_BYTES, 'bytes'),
  ];
  return { text: `\n${table}`, verdicts };
});
