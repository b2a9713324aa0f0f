import { may } from '../../features/access/permissions';
import type { Caller } from '../../features/services';

export function reportPath(workspace: string, tag?: string): string {
  return `/-/stats?${new URLSearchParams({ ...(tag && { tag }), workspace })}`;
}

/** The page of the caller's report, if that is all the statistics it has in its workspace. Of several, the newest. */
export function ownReportPath(caller: Caller): string | null {
  const held = caller.memberships.findLast(
    ({ workspace, role }) => workspace.id === caller.workspace && role === 'reporter',
  );
  return held && !may(caller, 'read', caller.workspace) ? reportPath(held.workspace.id, held.key?.tag) : null;
}
