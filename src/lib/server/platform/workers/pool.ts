import cluster, { type Worker } from 'node:cluster';
import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Environment } from '../settings/config';
import { errorText, StartError } from '../errors';
import type { Log } from '../log';
import { PULSE_MS, type ToPrimary } from './messages';
import { createSummedMetrics } from './summed-metrics';

const FIRST_DELAY_MS = 100;
const LONGEST_DELAY_MS = 10_000;
/** A worker that has served this long was not part of a crash loop. */
const STEADY_MS = 30_000;
/** More than a drain and a last flush take, and less than the 30 seconds that the files in deploy/ allow. */
const STOP_TIMEOUT_MS = 25_000;
/** Long enough for a worker that is only starved, and for a stop to come first. */
const FROZEN_MS = 30_000;

export interface PoolOptions {
  size: number;
  /** The script of a worker, its arguments, and what its environment has beyond this process's. */
  exec: string;
  args: string[];
  env: Environment;
  log: Log;
}

export interface Pool {
  /** The address, once every worker listens. Rejects with the reason of the first that cannot. */
  listening: Promise<string>;
  /** Resolves when every worker has drained, flushed and ended. */
  stop(): Promise<void>;
}

interface Run {
  worker: Worker;
  /** Null if it ends without having listened. */
  url: Promise<string | null>;
  /** Why it ended, as a sentence. */
  ended: Promise<string>;
}

/** The wait before a restart. `lastDelayMs` is 0 before the first. */
export function restartDelayMs(lastDelayMs: number, servedMs: number): number {
  if (servedMs >= STEADY_MS) return FIRST_DELAY_MS;
  return Math.min(Math.max(2 * lastDelayMs, FIRST_DELAY_MS), LONGEST_DELAY_MS);
}

/** Counts missed pulses and not time, so that a pause of the whole machine condemns nobody. */
function whenFrozen(worker: Worker, onFrozen: () => void): void {
  let missed = 0;
  const timer = setInterval(() => ++missed === FROZEN_MS / PULSE_MS && onFrozen(), PULSE_MS).unref();
  worker.on('message', () => (missed = 0));
  worker.once('exit', () => clearInterval(timer));
}

function launch(env: Environment, onListening: (worker: Worker) => void): Run {
  const worker = cluster.fork(env);
  let reason: string | undefined;
  whenFrozen(worker, () => {
    reason = `Worker ${worker.process.pid} was frozen for ${FROZEN_MS / 1000} s, and was killed: its last clicks are lost.`;
    worker.process.kill('SIGKILL');
  });
  const ended = new Promise<string>((resolve) => {
    worker.once('exit', (code, signal) => {
      const how = signal ? `was ended by ${signal}` : `exited with code ${code}`;
      const finish = (): void => resolve(reason ?? `Worker ${worker.process.pid} ${how}.`);
      // Its last message may still be in the channel.
      if (worker.isConnected()) worker.once('disconnect', finish);
      else finish();
    });
    // Any other error is a write to a worker that is ending.
    worker.on('error', (error) => {
      if (worker.process.pid === undefined) resolve(`A worker cannot be started (${errorText(error)}).`);
    });
  });
  const url = new Promise<string | null>((resolve) => {
    worker.on('message', (message: ToPrimary) => {
      if (message.kind === 'failed') reason = message.reason;
      if (message.kind !== 'listening' || worker.isDead()) return;
      onListening(worker);
      resolve(message.url);
    });
    void ended.then(() => resolve(null));
  });
  return { worker, url, ended };
}

/** Starts the workers, and starts each again whenever it ends. Call `stop` even if `listening` rejects. */
export function startPool({ size, exec, args, env, log }: PoolOptions): Pool {
  // Workers accept from the socket themselves. Node's default passes each connection through the primary,
  // and leaves one hanging when the worker whose turn it is has frozen or just died.
  cluster.schedulingPolicy = cluster.SCHED_NONE;
  cluster.setupPrimary({ exec, args });
  const metrics = createSummedMetrics(size);
  const runs = new Set<Run>();
  const stopping = new AbortController();
  setMaxListeners(size, stopping.signal);

  function start(): Run {
    const run = launch(env, metrics.add);
    runs.add(run);
    void run.ended.then(() => runs.delete(run));
    return run;
  }

  async function keepRunning(first: Run): Promise<void> {
    for (let run = first, delayMs = 0; ; run = start()) {
      const listened = (await run.url) !== null;
      const since = performance.now();
      const reason = await run.ended;
      if (stopping.signal.aborted) return;
      delayMs = restartDelayMs(delayMs, listened ? performance.now() - since : 0);
      log.error(`${reason} Starting another worker in ${delayMs / 1000} s.`);
      await sleep(delayMs, undefined, { signal: stopping.signal }).catch(() => {});
      if (stopping.signal.aborted) return;
      metrics.countRestart();
    }
  }

  async function fillPlace(): Promise<string> {
    stopping.signal.throwIfAborted();
    const run = start();
    const url = await run.url;
    if (url === null) throw new StartError(await run.ended);
    void keepRunning(run);
    return url;
  }

  async function fillAll(): Promise<string> {
    // One goes ahead, so that what stops a start is met once.
    const url = await fillPlace();
    await Promise.all(Array.from({ length: size - 1 }, fillPlace));
    return url;
  }

  return {
    listening: fillAll(),
    async stop() {
      stopping.abort();
      // The same sign as this process's death would give, so a worker has one way to stop.
      for (const { worker } of runs) if (worker.isConnected()) worker.process.disconnect();
      const deadline = setTimeout(() => {
        for (const { worker } of runs) {
          log.error(`Worker ${worker.process.pid} does not stop. Killing it: its last clicks are lost.`);
          worker.process.kill('SIGKILL');
        }
      }, STOP_TIMEOUT_MS);
      await Promise.all([...runs].map(({ ended }) => ended));
      clearTimeout(deadline);
    },
  };
}
