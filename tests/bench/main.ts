// `npm run bench`. The method and the flags are in docs/performance.md.
import { mkdtemp, rm } from 'node:fs/promises';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { errorText } from '../../src/lib/server/platform/errors';
import { obtainProgram } from '../support/programs';
import { readOptions, type Options } from './options';
import { watchMemory, type Context } from './processes';
import { describeRun, table, verdicts, type Measurement } from './report';
import type { Subject } from './scenarios';
import { CONNECTIONS, runWrk } from './wrk';

async function measure(options: Options, context: Context): Promise<Measurement[]> {
  const wrk = await obtainProgram('wrk');
  const entries: (Measurement & { subject: Subject })[] = [];
  for (const scenario of options.scenarios) {
    console.error(`Preparing ${scenario.name}…`);
    const folder = await mkdtemp(join(context.folder, 'server-'));
    entries.push({ scenario, subject: await scenario.start({ ...context, folder }), runs: [] });
  }

  // The servers take turns within each round, so that a slow minute of the machine falls on all of them.
  for (let round = options.warmUp > 0 ? 0 : 1; round <= options.rounds; round++) {
    const warmUp = round === 0;
    for (const { scenario, subject, runs } of entries) {
      const load = { ...subject, seconds: warmUp ? options.warmUp : options.seconds, seed: round + 1 };
      const [serverPeak, redisPeak] = [watchMemory(subject.pid), watchMemory(subject.redisPid)];
      const result = await runWrk(wrk, load, context.folder, context.signal);
      const run = { ...result, warmUp, serverMb: serverPeak(), redisMb: redisPeak() };
      runs.push(run);
      console.error(`${warmUp ? 'Warm-up' : `Round ${round}`}, ${scenario.name}: ${describeRun(run)}`);
    }
  }

  for (const entry of entries) entry.clicks = await entry.subject.countClicks?.();
  return entries;
}

const interruption = new AbortController();
for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => interruption.abort());
const cleanUps: (() => Promise<unknown>)[] = [];

try {
  const options = readOptions();
  const folder = await mkdtemp(join(tmpdir(), 'shrink-bench-'));
  const defer: Context['defer'] = (cleanUp) => void cleanUps.unshift(cleanUp);
  defer(() => rm(folder, { recursive: true, force: true }));
  const measurements = await measure(options, { folder, signal: interruption.signal, defer });

  console.log(`\n${availableParallelism()} × ${cpus()[0]?.model}, Node ${process.versions.node}`);
  console.log(`wrk -t1 -c${CONNECTIONS}, median of ${options.rounds} × ${options.seconds} s\n`);
  console.log(`${table(measurements)}\n`);
  const results = verdicts(measurements);
  for (const { met, text } of results) console.log(`${met ? 'ok    ' : 'MISSED'} ${text}`);
  process.exitCode = results.every(({ met }) => met) ? 0 : 1;
} catch (error) {
  console.error(interruption.signal.aborted ? 'Interrupted.' : errorText(error));
  process.exitCode = 2;
} finally {
  for (const cleanUp of cleanUps) await cleanUp();
}
