// `npm run bench`. The method and the flags are in docs/performance.md.
import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { obtainProgram } from '../support/programs';
import { readOptions, type Options } from './options';
import { familyOf, watchCpu, watchMemory, type Context } from './processes';
import { describeRun, sum, table, verdicts, type Measurement, type Run } from './report';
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

  async function load(subject: Subject, seconds: number, seed: number, warmUp: boolean): Promise<Run> {
    const { pid, redisPids = [] } = subject;
    const paths = subject.paths(seed, seconds);
    const pids = pid === undefined ? [] : familyOf(pid).filter((each) => !redisPids.includes(each));
    const [serverPeaks, redisPeaks] = [pids, redisPids].map((list) => list.map((each) => watchMemory(each)));
    const [serverCpus, redisCpus] = [pids, redisPids].map((list) => list.map(watchCpu));
    const result = await runWrk(wrk, { ...subject, paths, seconds, seed }, context.folder, context.signal);
    const mergeSeconds = (await subject.settle?.()) ?? 0;
    const read = (watches: (() => number)[] = []): number[] => watches.map((watch) => watch());
    return {
      ...result,
      warmUp,
      mergeSeconds,
      serverCpuSeconds: sum(read(serverCpus)),
      redisCpuSeconds: sum(read(redisCpus)),
      busiestRedisSeconds: Math.max(0, ...read(redisCpus)),
      serverMb: sum(read(serverPeaks)),
      redisMb: sum(read(redisPeaks)),
    };
  }

  // The servers take turns within each round, so that a slow minute of the machine falls on all of them.
  for (let round = 1; round <= options.rounds; round++) {
    for (const { scenario, subject, runs } of entries) {
      // Each time, because a server that waits for its turn lets its cache expire and its heap shrink.
      if (options.warmUp > 0) runs.push(await load(subject, options.warmUp, 2 * round, true));
      const run = await load(subject, options.seconds, 2 * round + 1, false);
      runs.push(run);
      console.error(`Round ${round}, ${scenario.name}: ${describeRun(scenario, run)}`);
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
