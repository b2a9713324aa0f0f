import holdLeaseSource from './hold-lease.lua?raw';
import { script } from './redis/redis';
import type { Store } from './store';

const HOLD_LEASE = script(holdLeaseSource);

export type LeaseName = 'backupLease' | 'checkLease';

/** Whether `holder` has the lease for the next `ms`. */
export async function holdLease(
  { redis, keys }: Store,
  name: LeaseName,
  holder: string,
  ms: number,
): Promise<boolean> {
  return (await redis.run<number>(HOLD_LEASE, [keys[name]], [holder, String(ms)])) === 1;
}
