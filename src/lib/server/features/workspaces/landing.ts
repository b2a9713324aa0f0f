import { countWorkspaceLinks } from '../../storage/workspaces/workspaces';
import { may } from '../access/permissions';
import type { Caller, Uses } from '../services';

/** The team to show to a person in place of their empty personal workspace. Of several, the oldest. */
export async function teamToLandIn({ store }: Uses<'store'>, caller: Caller): Promise<string | null> {
  const personal = caller.person?.id;
  if (personal === undefined || caller.workspace !== personal) return null;
  const [team] = caller.memberships
    .map(({ workspace }) => workspace)
    .filter(({ id }) => id !== personal && may(caller, 'read', id))
    .sort((one, other) => one.createdAt - other.createdAt);
  return team && (await countWorkspaceLinks(store, personal)) === 0 ? team.id : null;
}
