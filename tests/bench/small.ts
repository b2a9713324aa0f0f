// `npm run bench:small`. The method is in docs/performance.md.
import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { formatCount } from '../../src/lib/domain/limits';
import { fittingMemory } from '../../src/lib/server/platform/local-redis/memory';
import { obtainProgram } from '../support/programs';
import { emptyShrink } from './data/measure';
import { familyOf, residentMb, startServer, watchMemory, type Context } from './processes';
import { atMost, sum, type Verdict } from './report';
import { runBenchmark } from './run';
import { importRows, MAIN, send } from './shrink';
import { destination, LINK_COUNT, skewedPaths, writeRows } from './workload';
import { runWrk } from './wrk';

const MAX_REST_MB = 95;
const MACHINE_MB = 256;
/** V8 gives memory back after a while without work: half a minute on Node 20, and 100 seconds on Node 24. */
const REST_MS = 120_000;
const ROWS = { fitting: 50_000, tooMany: 300_000 };
const BROWSER = {
  'user-agent': 'Mozilla/5.0 (X11; Linux x86_64; rv:133.0) Gecko/20100101 Firefox/133.0',
  'x-forwarded-for': '198.51.100.7',
};

async function measureRest(context: Context): Promise<Verdict> {
  const folder = await mkdtemp(join(context.folder, 'server-'));
  const { url, pid } = await startServer({ ...context, folder }, [MAIN, 'serve'], {
    PORT: '0',
    TRUST_PROXY: 'loopback',
  });
  await (await fetch(url)).text();
  const created = await fetch(new URL('/api/v1/shorten', url), {
    method: 'POST',
    body: JSON.stringify({ url: destination(0) }),
  });
  const { data } = (await created.json()) as { data: { code: string } };
  await fetch(new URL(data.code, url), { headers: BROWSER, redirect: 'manual' });
  await sleep(2000, undefined, { signal: context.signal });
  const soonMb = Math.round(residentMb(pid));
  await sleep(REST_MS, undefined, { signal: context.signal });
  return atMost(`At rest (${soonMb} MB just after its start)`, residentMb(pid), MAX_REST_MB, 'MB');
}

/** Of the server, Redis and Redis's forks. A page that a fork shares counts once, and the programs' files count whole. */
function inAllMb(pid: number): number {
  return sum(
    familyOf(pid).map(
      (each) => residentMb(each, 'smaps_rollup', 'Pss_Anon') + residentMb(each, 'status', 'RssFile'),
    ),
  );
}

async function measureSmall(context: Context): Promise<Verdict[]> {
  const LOCAL_REDIS_MEMORY = `${fittingMemory(1, MACHINE_MB * 2 ** 20) / 2 ** 20}mb`;
  const [wrk, shrink] = [
    await obtainProgram('wrk'),
    await emptyShrink(context, { settings: { LOCAL_REDIS_MEMORY } }),
  ];
  const paths = skewedPaths(
    await shrink.shorten(Array.from({ length: LINK_COUNT }, (_, index) => ({ url: destination(index) }))),
  );
  const verdicts: Verdict[] = [];
  let [redirects, faults, seed] = [0, 0, 0];

  async function underLoad(name: string, work: () => Promise<unknown>): Promise<void> {
    let isWorking = true;
    const peak = watchMemory(shrink.pid, inAllMb);
    const working = sleep(1000)
      .then(work)
      .finally(() => (isWorking = false));
    working.catch(() => {});
    while (isWorking) {
      const { statuses, socketErrors, unanswered } = await runWrk(
        wrk,
        { ...shrink, paths, seconds: 4, seed: ++seed },
        context.folder,
        context.signal,
      );
      redirects += statuses[302] ?? 0;
      faults += sum(Object.values(statuses)) - (statuses[302] ?? 0) + socketErrors + unanswered;
    }
    await working;
    verdicts.push(atMost(name, peak(), MACHINE_MB, 'MB in all'));
  }
  async function rewrite(): Promise<void> {
    await shrink.ask('BGREWRITEAOF').catch(() => 'One is running.');
    while (/aof_rewrite_(in_progress|scheduled):1/.test(await shrink.ask<string>('INFO', 'persistence')))
      await sleep(200);
  }

  const [fitting, tooMany] = [
    await writeRows(context.folder, ROWS.fitting),
    await writeRows(context.folder, ROWS.tooMany),
  ];
  await underLoad('Redirects', () => sleep(6000));
  await underLoad(`With an import of ${formatCount(ROWS.fitting)} rows`, () =>
    importRows(shrink, fitting, ROWS.fitting),
  );
  await underLoad('With a backup', async () => (await send(shrink, 'export')).forEach(() => {}));
  await underLoad('With a rewrite of the append-only file', rewrite);
  let refusal = 'none';
  await underLoad(`With an import that fills Redis’s ${LOCAL_REDIS_MEMORY}, and a rewrite`, async () => {
    await send(shrink, 'import', tooMany).catch((error: Error) => (refusal = error.message));
    await rewrite();
  });
  const { total } = await shrink.call<{ total: number }>('links');
  return [
    ...verdicts,
    { met: refusal.includes('answered 503'), text: `New links were refused at ${formatCount(total)}` },
    {
      met: redirects > 0 && faults === 0,
      text: `${formatCount(redirects)} redirects meanwhile, and ${faults} failed`,
    },
  ];
}

await runBenchmark(
  () => null,
  async (_, context) => ({
    text: '',
    verdicts: [await measureRest(context), ...(await measureSmall(context))],
  }),
);
