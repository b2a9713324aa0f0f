// The checks of destinations that were asked for, and the queue from which one process takes them.
import { LIMITS } from '$lib/domain/limits';
import type { Health } from '$lib/domain/links/health';
import { DAY_MS } from '$lib/domain/time';
import type { Store } from '../store';
import { WEEKLY_PREFIX } from '../workspaces/workspaces';

const KEPT_MS = String(LIMITS.checkDays * DAY_MS);

export interface Check extends Record<Health['state'] | 'skipped' | 'done' | 'total', number> {
  id: string;
  workspace: string | null;
  fillsTitles: boolean;
  createdAt: number;
  notice: string | null;
  finishedAt: number | null;
}

/** It does not bring back a check that has been dropped. */
export async function updateCheck({ redis, keys }: Store, check: Check): Promise<void> {
  await redis.command('SET', keys.check(check.id), JSON.stringify(check), 'XX', 'KEEPTTL');
}

export async function readCheck({ redis, keys }: Store, id: string): Promise<Check | null> {
  return JSON.parse((await redis.command<string | null>('GET', keys.check(id))) ?? 'null') as Check | null;
}

/** Newest first. */
export async function readChecks(store: Store, workspace: string | null): Promise<Check[]> {
  const ids = await store.redis.command<string[]>('LRANGE', store.keys.checkList(workspace), '0', '-1');
  return (await Promise.all(ids.map((id) => readCheck(store, id)))).filter((check) => check !== null);
}

export async function addCheck(store: Store, check: Check, refs: string[]): Promise<void> {
  const { redis, keys } = store;
  const list = keys.checkList(check.workspace);
  await redis.command('SET', keys.checkRefs(check.id), JSON.stringify(refs), 'PX', KEPT_MS);
  await redis.command('SET', keys.check(check.id), JSON.stringify(check), 'PX', KEPT_MS);
  await redis.command('ZADD', keys.checkQueue, '0', check.id);
  await redis.command('LPUSH', list, check.id);
  const older = (await readChecks(store, check.workspace)).slice(LIMITS.checksListed);
  for (const { id, finishedAt } of older) if (finishedAt !== null) await redis.command('DEL', keys.check(id));
  await redis.command('LTRIM', list, '0', String(LIMITS.checksListed - 1));
  await redis.command('PEXPIRE', list, KEPT_MS);
}

export async function readCheckRefs({ redis, keys }: Store, id: string): Promise<string[]> {
  return JSON.parse((await redis.command<string | null>('GET', keys.checkRefs(id))) ?? '[]') as string[];
}

export async function dequeueCheck({ redis, keys }: Store, id: string): Promise<void> {
  await redis.command('DEL', keys.checkRefs(id));
  await redis.command('ZREM', keys.checkQueue, id);
}

/** The ids of the unfinished checks, and of the workspaces whose weekly one is due. */
export async function readDue(
  { redis, keys }: Store,
  now: number,
): Promise<Record<'checks' | 'workspaces', string[]>> {
  const members = await redis.command<string[]>('ZRANGE', keys.checkQueue, '-inf', String(now), 'BYSCORE');
  const isWeekly = (member: string): boolean => member.startsWith(WEEKLY_PREFIX);
  return {
    checks: members.filter((member) => !isWeekly(member)),
    workspaces: members.filter(isWeekly).map((member) => member.slice(WEEKLY_PREFIX.length)),
  };
}

/** Null ends a workspace's weekly checks. */
export async function scheduleWeekly(
  { redis, keys }: Store,
  workspace: string,
  dueAt: number | null,
): Promise<void> {
  const member = WEEKLY_PREFIX + workspace;
  await (dueAt === null
    ? redis.command('ZREM', keys.checkQueue, member)
    : redis.command('ZADD', keys.checkQueue, String(dueAt), member));
}
