// Format 2 had no journal of flushes, and could leave pending clicks that no merge was queued for, and rank links too low.
import { domainSum, SERVER_SUM, workspaceSum } from '$lib/domain/urls/sums';
import type { Clock } from '../../platform/clock';
import { refsIn } from '../links/lists/index-entries';
import type { Store } from '../store';
import { mergeAggregates } from './merge';

/** Merges and ranks every link, and merges every sum. It is safe to run again. */
export async function mergeStranded(store: Store, clock: Clock, stopped: AbortSignal): Promise<void> {
  const { redis, keys } = store;
  const hosts = await redis.command<string[]>('HKEYS', keys.domains);
  const workspaces = await redis.command<string[]>('HKEYS', keys.workspaces);
  const sums = [SERVER_SUM, ...[null, ...hosts].map(domainSum), ...workspaces.map(workspaceSum)];
  await mergeAggregates(store, sums, clock());
  for await (const refs of refsIn(store, keys.index)) {
    stopped.throwIfAborted();
    await mergeAggregates(store, refs, clock());
  }
}
