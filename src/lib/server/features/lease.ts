import { SECOND_MS } from '$lib/domain/time';
import { startPeriodicJob } from '../platform/periodic-job';
import { newToken } from '../platform/secrets/tokens';
import { holdLease, type LeaseName } from '../storage/lease';
import type { Uses } from './services';

/** Another process takes over this long after the holder has died. */
const LEASE_MS = 10 * SECOND_MS;

/** Runs work that only one process may do at a time. It gives false, at once, if another holds the lease. */
export async function withLease(
  { store, log }: Uses<'log' | 'store'>,
  name: LeaseName,
  work: (lost: AbortSignal) => Promise<void>,
): Promise<boolean> {
  const holder = newToken();
  const hold = (ms: number): Promise<boolean> => holdLease(store, name, holder, ms);
  if (!(await hold(LEASE_MS))) return false;
  const lost = new AbortController();
  const renewal = startPeriodicJob(log, { name: 'Renewing a lease', intervalMs: LEASE_MS / 4 }, async () => {
    if (!(await hold(LEASE_MS))) lost.abort();
  });
  try {
    await work(lost.signal);
    return true;
  } finally {
    await renewal.stop();
    await hold(0);
  }
}
