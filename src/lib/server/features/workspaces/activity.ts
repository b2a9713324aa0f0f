import { success } from '$lib/domain/result';
import type { Activity } from '$lib/domain/workspaces/workspace';
import { addActivity } from '../../storage/workspaces/activity';
import { membershipFor, trustOf } from '../access/permissions';
import { orUnavailable } from '../outage';
import type { Caller, Services } from '../services';

/** The admin's browser may also hold a key of the workspace, which the admin does not act by. */
export function nameOf(caller: Caller, id: string | null): string {
  if (trustOf(caller) === 'admin') return caller.person?.name ?? 'The admin';
  const held = membershipFor(caller, 'edit', id) ?? membershipFor(caller, 'create', id);
  if (held?.key) return held.key.name;
  return caller.person?.name ?? 'Someone';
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
    edit,
  }: {
    code?: string | null;
    ownDomain?: string | null;
    detail?: string | null;
    edit?: Activity['edit'];
  } = {},
): Promise<void> {
  if (id === null) return;
  const entry = { at: clock(), by: nameOf(caller, id), action, code, domain: ownDomain, detail, edit };
  const noted = await orUnavailable(addActivity(store, id, [entry]).then(success));
  if (!noted.ok) log.warn(`Redis is away: the activity of the workspace ${id} lacks an entry, ${action}.`);
}
