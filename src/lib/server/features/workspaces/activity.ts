import { success, type Result } from '$lib/domain/result';
import { isoTime } from '$lib/domain/time';
import type { ActivityView } from '$lib/domain/workspaces/schema';
import type { Activity } from '$lib/domain/workspaces/workspace';
import { addActivity, readActivity } from '../../storage/workspaces/activity';
import { membershipFor, requireRight } from '../access';
import { orUnavailable } from '../outage';
import type { Caller, Uses } from '../services';

type Needs = Uses<'clock' | 'log' | 'store'>;

function nameOf(caller: Caller, id: string): string {
  const held = membershipFor(caller, 'edit', id) ?? membershipFor(caller, 'create', id);
  if (held?.key) return held.key.name;
  return caller.person?.name ?? (caller.admin ? 'The admin' : 'Someone');
}

/** Notes a change that has been made. An outage now must not make it look as if it had failed. */
export async function noteActivity(
  { store, clock, log }: Needs,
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
export async function listActivity(
  services: Uses<'store' | 'limit'>,
  caller: Caller,
  id: string,
): Promise<Result<ActivityView[]>> {
  const refusal = (await requireRight(services, caller, 'read', id)) ?? (await services.limit(caller, 'api'));
  return (
    refusal ??
    success((await readActivity(services.store, id)).map((entry) => ({ ...entry, at: isoTime(entry.at) })))
  );
}
