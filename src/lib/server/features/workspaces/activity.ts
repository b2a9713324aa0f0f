import { success } from '$lib/domain/result';
import { isoTime } from '$lib/domain/time';
import type { Activity } from '$lib/domain/workspaces/workspace';
import { workspaces } from '../../operations/workspaces';
import { addActivity, readActivity } from '../../storage/workspaces/activity';
import { membershipFor, trustOf } from '../access/permissions';
import { operation } from '../operation';
import { orUnavailable } from '../outage';
import type { Caller, Services } from '../services';

export function nameOf(caller: Caller, id: string): string {
  const held = membershipFor(caller, 'edit', id) ?? membershipFor(caller, 'create', id);
  if (held?.key) return held.key.name;
  return caller.person?.name ?? (trustOf(caller) === 'admin' ? 'The admin' : 'Someone');
}

/** Notes a change that has been made. An outage now must not make it look as if it had failed. */
export async function noteActivity(
  { store, clock, log }: Services,
  caller: Caller,
  id: string | null,
  action: Activity['action'],
  {
    code = null,
    ownDomain = null,
    detail = null,
  }: { code?: string | null; ownDomain?: string | null; detail?: string | null } = {},
): Promise<void> {
  if (id === null) return;
  const entry = { at: clock(), by: nameOf(caller, id), action, code, domain: ownDomain, detail };
  const noted = await orUnavailable(addActivity(store, id, [entry]).then(success));
  if (!noted.ok) log.warn(`Redis is away: the activity of the workspace ${id} lacks an entry, ${action}.`);
}

/** Newest first. */
export const listActivity = operation(workspaces.routes.listActivity, async ({ store }, _, { id }) =>
  success((await readActivity(store, id)).map((entry) => ({ ...entry, at: isoTime(entry.at) }))),
);
