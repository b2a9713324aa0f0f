import { isOutage } from './errors';
import type { Log } from './log';

export interface JobOptions {
  /** Starts the sentence that is logged when a run fails, as in "Sweeping the index failed." */
  name: string;
  /** The pause before the first run, and between the end of a run and the next. */
  intervalMs: number;
  /** The pause after a run that met an outage of Redis. It defaults to `intervalMs`. */
  retryMs?: number;
}

export interface PeriodicJob {
  /**
   * Runs the job now, or right after the run that is under way. Calls that wait for the same run share it.
   * Rejects with that run's error.
   */
  run(): Promise<void>;
  /** The same as `run`, but an error is logged and the promise never rejects. */
  trigger(): Promise<void>;
  /** Ends the schedule, aborts the work's signal, and resolves when no run is under way. `run` still works. */
  stop(): Promise<void>;
}

/**
 * Runs `work` in the background, never twice at once, and without keeping the process alive. A failed run is logged
 * and does not end the schedule. An outage of Redis is not logged, since the connection reports it.
 */
export function startPeriodicJob(
  log: Log,
  { name, intervalMs, retryMs = intervalMs }: JobOptions,
  work: (stopped: AbortSignal) => Promise<void>,
): PeriodicJob {
  const stopping = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  let lastRun: Promise<void> = Promise.resolve();
  let waitingRun: Promise<void> | null = null;

  function schedule(delayMs: number): void {
    if (!stopping.signal.aborted) timer = setTimeout(trigger, delayMs).unref();
  }

  async function runOnce(): Promise<void> {
    waitingRun = null;
    clearTimeout(timer);
    try {
      await work(stopping.signal);
      schedule(intervalMs);
    } catch (error) {
      schedule(isOutage(error) ? retryMs : intervalMs);
      throw error;
    }
  }

  function run(): Promise<void> {
    if (waitingRun === null) lastRun = waitingRun = lastRun.then(runOnce, runOnce);
    return waitingRun;
  }

  function trigger(): Promise<void> {
    return run().catch((error: unknown) => {
      if (!isOutage(error)) log.error({ err: error }, `${name} failed.`);
    });
  }

  async function stop(): Promise<void> {
    stopping.abort();
    clearTimeout(timer);
    await Promise.allSettled([lastRun]);
  }

  schedule(intervalMs);
  return { run, trigger, stop };
}
