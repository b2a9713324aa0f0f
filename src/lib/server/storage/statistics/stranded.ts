// A release without the flush's journal could leave pending clicks that no merge was queued for, and rank links too low.
import { domainSum, SERVER_SUM, workspaceSum } from '$lib/domain/urls/sums';
import type { Clock } from '../../platform/clock';
import { refsIn } from '../links/lists/index-entries';
import type { Store } from '../store';
import { mergeLedgers } from './merge';

/** If the process that took the turn dies, another starts over after this long. */
const TURN_SECONDS = '120';

/** Merges and ranks every link, and merges every sum. One process does that, once. */
export async function mergeStranded(store: Store, clock: Clock, stopped: AbortSignal): Promise<void> {
  const { redis, keys } = store;
  if (!(await redis.command('SET', keys.stranded, 'merging', 'NX', 'EX', TURN_SECONDS))) return;
  const hosts = await redis.command<string[]>('HKEYS', keys.domains);
  const workspaces = await redis.command<string[]>('HKEYS', keys.workspaces);
  const sums = [SERVER_SUM, ...[null, ...hosts].map(domainSum), ...workspaces.map(workspaceSum)];
  await mergeLedgers(store, sums, clock());
  for await (const refs of refsIn(store, keys.index)) {
    if (stopped.aborted) return;
    await mergeLedgers(store, refs, clock());
    await redis.command('SET', keys.stranded, 'merging', 'EX', TURN_SECONDS);
  }
  await redis.command('SET', keys.stranded, 'merged');
}
