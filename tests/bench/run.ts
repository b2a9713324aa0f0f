import { mkdtemp, rm } from 'node:fs/promises';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { errorText } from '../../src/lib/server/platform/errors';
import type { Context } from './processes';
import type { Verdict } from './report';

export interface Findings {
  /** The method and the table. */
  text: string;
  verdicts: Verdict[];
}

/** Prints a benchmark's findings and ends what it started. Exits with 1 on a miss, and with 2 on an error. */
export async function runBenchmark<Options>(
  readOptions: () => Options,
  measure: (options: Options, context: Context) => Promise<Findings>,
): Promise<void> {
  const interruption = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => interruption.abort());
  const cleanUps: (() => Promise<unknown>)[] = [];
  try {
    const options = readOptions();
    const folder = await mkdtemp(join(tmpdir(), 'shrink-bench-'));
    const defer: Context['defer'] = (cleanUp) => void cleanUps.unshift(cleanUp);
    defer(() => rm(folder, { recursive: true, force: true }));
    const { text, verdicts } = await measure(options, { folder, signal: interruption.signal, defer });

    console.log(`\n${availableParallelism()} × ${cpus()[0]?.model}, Node ${process.versions.node}`);
    console.log(`${text}\n`);
    for (const verdict of verdicts) console.log(`${verdict.met ? 'ok    ' : 'MISSED'} ${verdict.text}`);
    process.exitCode = verdicts.every(({ met }) => met) ? 0 : 1;
  } catch (error) {
    console.error(interruption.signal.aborted ? 'Interrupted.' : errorText(error));
    process.exitCode = 2;
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}
