// One process runs the checks that are due, and another takes over if it dies.
import { setTimeout as sleep } from 'node:timers/promises';
import { WEEK_MS } from '$lib/domain/checks/verdict';
import { formatCount, LIMITS } from '$lib/domain/limits';
import { SECOND_MS } from '$lib/domain/time';
import { refOf } from '$lib/domain/urls/ref';
import { isOutage } from '../../platform/errors';
import { createHostQueue } from '../../platform/host-queue';
import { startPeriodicJob, type PeriodicJob } from '../../platform/periodic-job';
import { dequeueCheck, readCheck, readDue, scheduleWeekly, updateCheck } from '../../storage/checks/checks';
import { allLinks } from '../../storage/links/lists/walk-links';
import { readWorkspaces } from '../../storage/workspaces/workspaces';
import { withLease } from '../lease';
import type { Services } from '../services';
import { isBusy, queueCheck } from './checks';

/** So that one with thousands of links on one host holds up no other. */
const CHECKS_AT_ONCE = 8;

async function queueWeekly(services: Services, id: string): Promise<void> {
  const { store, clock } = services;
  const [{ workspace } = { workspace: null }] = await readWorkspaces(store, [id]);
  if (!workspace?.trusted || !workspace.checkLinks) return scheduleWeekly(store, id, null);
  if (await isBusy(services, id)) return;
  const [refs, max] = [[] as string[], LIMITS.weeklyCheckLinks];
  for await (const links of allLinks(store, { workspace: id }))
    if (refs.push(...links.map(refOf)) > max) break;
  const notice = refs.length > max ? `A weekly check covers the newest ${formatCount(max)} links.` : null;
  await queueCheck(services, refs.slice(0, max), { workspace: id, fillsTitles: false, notice });
  await scheduleWeekly(store, id, clock() + WEEK_MS);
}

export function startChecks(services: Services): PeriodicJob {
  const { store, clock, log } = services;
  const queue = createHostQueue();

  /** After an outage or a stop the check stays in the queue. */
  async function run(id: string, signal: AbortSignal): Promise<void> {
    const check = await readCheck(store, id);
    try {
      // Loaded here, so that a server which checks nothing never holds the HTML parser.
      if (check?.finishedAt === null)
        await (await import('./run-check')).runCheck(services, check, queue, signal);
    } catch (error) {
      if (signal.aborted || isOutage(error) || !check) return;
      log.error({ err: error }, 'A check failed.');
      await updateCheck(store, {
        ...check,
        finishedAt: clock(),
        notice: 'The check failed on our side. The server’s log says why.',
      });
    }
    await dequeueCheck(store, id);
  }

  async function runDue(stopped: AbortSignal): Promise<void> {
    const ending = new AbortController();
    const signal = AbortSignal.any([stopped, ending.signal]);
    const running = new Map<string, Promise<unknown>>();
    try {
      do {
        for (const id of (await readDue(store, clock())).workspaces) await queueWeekly(services, id);
        for (const id of (await readDue(store, clock())).checks)
          if (!running.has(id) && running.size < CHECKS_AT_ONCE)
            running.set(
              id,
              Promise.allSettled([run(id, signal)]).then(() => running.delete(id)),
            );
        await sleep(SECOND_MS / 2, null, { ref: false });
      } while (running.size > 0 && !signal.aborted);
    } finally {
      ending.abort();
      await Promise.all(running.values());
    }
  }

  return startPeriodicJob(log, { name: 'Checking destinations', intervalMs: SECOND_MS }, async (stopped) => {
    const { checks, workspaces } = await readDue(store, clock());
    if (checks.length + workspaces.length > 0)
      await withLease(services, 'checkLease', (lost) => runDue(AbortSignal.any([stopped, lost])));
  });
}
