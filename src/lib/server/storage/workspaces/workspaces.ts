import { LIMITS } from '$lib/domain/limits';
import { MINUTE_MS } from '$lib/domain/time';
import { workspaceSum } from '$lib/domain/urls/sums';
import type { Member, Person, Workspace } from '$lib/domain/workspaces/workspace';
import { PUT_ENTRY, REMOVE_ENTRY } from '../mirror';
import { pairs, scanHash, under } from '../redis/redis';
import { removeSum, type Store } from '../store';

/** A workspace with the record that it was read from, by which a change knows that nobody else came between. */
export interface StoredWorkspace {
  workspace: Workspace;
  record: string;
}

export async function readWorkspaces({ redis, keys }: Store, ids: string[]): Promise<StoredWorkspace[]> {
  const records =
    ids.length === 0 ? [] : await redis.command<(string | null)[]>('HMGET', keys.workspaces, ...ids);
  return records.flatMap((record) => (record ? { workspace: JSON.parse(record) as Workspace, record } : []));
}

export async function* allWorkspaces({ redis, keys }: Store): AsyncGenerator<Workspace[]> {
  // A scan may meet an entry twice.
  const seen = new Set<string>();
  for await (const page of scanHash(redis, keys.workspaces)) {
    yield page
      .filter(([id]) => !seen.has(id) && seen.add(id))
      .map(([, record]) => JSON.parse(record) as Workspace);
  }
}

function headingOf({ group, email }: Omit<Member, 'role'>): string {
  return group === undefined ? `email ${email}` : `group ${group}`;
}

const SECRETS = 'secret';

/** A key that cannot be found by what its caller shows. What it lacks is empty. */
export interface ListedSecret {
  workspace: string;
  /** Of a given secret. */
  digest: string;
  sealed: string;
}

function memberEntries(workspace: Workspace | null): string[] {
  if (workspace === null) return [];
  const secrets = workspace.keys
    .filter(({ given, sealed }) => given || sealed)
    .map(({ given, hash, sealed = '' }) => [SECRETS, given ? hash : '', sealed].join('\n'));
  return [...workspace.members.map(headingOf), ...secrets].map((heading) => `${heading}\n${workspace.id}`);
}

export async function listedSecrets({ redis, keys }: Store): Promise<ListedSecret[]> {
  const entries = await redis.command<string[]>('ZRANGE', keys.members, ...under(SECRETS), 'BYLEX');
  return entries.map((entry) => {
    const [, digest = '', sealed = '', workspace = ''] = entry.split('\n');
    return { workspace, digest, sealed };
  });
}

/**
 * Updates the index of members. Entries are added before a change and removed after it, so a reader must check the
 * workspace.
 */
async function listMembers(
  { redis, keys }: Store,
  now: Workspace | null,
  before: Workspace | null,
): Promise<void> {
  const entries = memberEntries(now);
  const gone = memberEntries(before).filter((entry) => !entries.includes(entry));
  if (gone.length > 0) await redis.command('ZREM', keys.members, ...gone);
  if (entries.length > 0)
    await redis.command('ZADD', keys.members, ...entries.flatMap((entry) => ['0', entry]));
}

/** Comes before a workspace's id in the queue of checks. */
export const WEEKLY_PREFIX = 'weekly:';

/** Stores a workspace, unless it has changed since `before` was read. Without that, it must be new. */
export async function putWorkspace(
  store: Store,
  workspace: Workspace,
  before: StoredWorkspace | null,
  max: number = LIMITS.workspaces,
): Promise<'stored' | 'full' | 'stale'> {
  const { redis, keys } = store;
  await listMembers(store, workspace, null);
  const args = [
    workspace.id,
    JSON.stringify(workspace),
    String(max),
    keys.workspaceChanges,
    before?.record ?? '',
  ];
  const outcome = await redis.run<'stored' | 'full' | 'stale'>(PUT_ENTRY, [keys.workspaces], args);
  // The process that runs the checks takes the entry out once the setting is off.
  if (outcome === 'stored' && workspace.checkLinks)
    await redis.command(
      'ZADD',
      keys.checkQueue,
      before?.workspace.checkLinks ? 'NX' : 'LT',
      '0',
      WEEKLY_PREFIX + workspace.id,
    );
  if (outcome === 'stored' && before !== null) {
    await listMembers(store, workspace, before.workspace);
    const revoked = before.workspace.keys.filter(({ id }) => !workspace.keys.some((key) => key.id === id));
    if (revoked.length > 0)
      await redis.command('HDEL', keys.keyUses(workspace.id), ...revoked.map(({ id }) => id));
  }
  return outcome;
}

export async function removeWorkspace(store: Store, workspace: Workspace): Promise<void> {
  const { redis, keys } = store;
  const { id } = workspace;
  await redis.run(REMOVE_ENTRY, [keys.workspaces], [id, keys.workspaceChanges]);
  await listMembers(store, null, workspace);
  await removeSum(store, workspaceSum(id));
  await redis.command(
    'DEL',
    keys.keyUses(id),
    keys.activity(id),
    keys.missing(id),
    keys.lists(id).rankingSum,
  );
}

/** The ids of the workspaces that may name this person as a member. */
export async function workspacesNaming({ redis, keys }: Store, { email, groups }: Person): Promise<string[]> {
  const headings = [...(email === null ? [] : [{ email }]), ...groups.map((group) => ({ group }))].map(
    headingOf,
  );
  const range = ['BYLEX', 'LIMIT', '0', String(LIMITS.workspacesPerBrowser)];
  const found = await Promise.all(
    headings.map((heading) => redis.command<string[]>('ZRANGE', keys.members, ...under(heading), ...range)),
  );
  return [...new Set(found.flat().map((entry) => entry.slice(entry.lastIndexOf('\n') + 1)))];
}

export function countWorkspaceLinks({ redis, keys }: Store, id: string): Promise<number> {
  return redis.command('ZCARD', keys.lists(id).index);
}

/** Times by key id. */
export async function readKeyUses({ redis, keys }: Store, id: string): Promise<Record<string, number>> {
  const uses = pairs(await redis.command<string[]>('HGETALL', keys.keyUses(id)));
  return Object.fromEntries(uses.map(([keyId, at]) => [keyId, Number(at)]));
}

/** Writes once a minute at most, since each write waits for the disk. */
export async function noteKeyUse(
  { redis, keys }: Store,
  id: string,
  keyId: string,
  at: number,
): Promise<void> {
  const known = Number(await redis.command<string | null>('HGET', keys.keyUses(id), keyId));
  if (at - known >= MINUTE_MS) await redis.command('HSET', keys.keyUses(id), keyId, String(at));
}
