import { LIMITS } from '$lib/domain/limits';
import type { Activity } from '$lib/domain/workspaces/workspace';
import { script } from '../redis/redis';
import type { Store } from '../store';
import addActivitySource from './add-activity.lua?raw';

const ADD_ACTIVITY = script(addActivitySource);

/** `entries` run oldest first. */
export async function addActivity({ redis, keys }: Store, id: string, entries: Activity[]): Promise<void> {
  if (entries.length === 0) return;
  await redis.run(
    ADD_ACTIVITY,
    [keys.activity(id)],
    [String(LIMITS.activityEntries), ...entries.map((entry) => JSON.stringify(entry))],
  );
}

/** Newest first. */
export async function readActivity({ redis, keys }: Store, id: string): Promise<Activity[]> {
  const entries = await redis.command<string[]>('LRANGE', keys.activity(id), '0', '-1');
  return entries.map((entry) => JSON.parse(entry) as Activity);
}
