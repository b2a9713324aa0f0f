// `npm run bench`. The method and the flags are in docs/performance.md.
import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { obtainProgram } from '../support/programs';
import { readOptions, type Options } from './options';
import { watchCpu, watchMemory, type Context } from './processes';
import { describeRun, table, verdicts, type Measurement } from './report';
import { runBenchmark } from './run';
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
      const [seconds, seed] = [warmUp ? options.warmUp : options.seconds, round + 1];
      const load = { ...subject, paths: subject.paths(seed), seconds, seed };
      const [serverPeak, redisPeak] = [watchMemory(subject.pid), watchMemory(subject.redisPid)];
      const [serverCpu, redisCpu] = [watchCpu(subject.pid), watchCpu(subject.redisPid)];
      const result = await runWrk(wrk, load, context.folder, context.signal);
      const run = {
        ...result,
        warmUp,
        serverMb: serverPeak(),
        redisMb: redisPeak(),
        serverCpuSeconds: serverCpu(),
        redisCpuSeconds: redisCpu(),
      };
      runs.push(run);
      console.error(
        `${warmUp ? 'Warm-up' : `Round ${round}`}, ${scenario.name}: ${describeRun(scenario, run)}`,
      );
    }
  }

  for (const entry of entries) entry.stored = await entry.subject.countStored?.();
  return entries;
}

await runBenchmark(readOptions, async (options, context) => {
  const measurements = await measure(options, context);
  const method = `wrk -t1 -c${CONNECTIONS}, median of ${options.rounds} × ${options.seconds} s`;
  return { text: `${method}\n\n${table(measurements)}`, verdicts: verdicts(measurements) };
});
