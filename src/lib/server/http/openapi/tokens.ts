import type { Right } from '$lib/domain/workspaces/roles';
import type { Permission, Route } from '../../operations/declaration';

/** Whose token a route takes. The admin's serves wherever an owner's does, and so does a key that has the `right`. */
export interface TokenUse {
  of: 'owner' | 'admin';
  optional?: true;
  right?: Right | 'any';
}

const NAMED: Record<Permission & string, TokenUse | undefined> = {
  anyone: undefined,
  optionalToken: { of: 'owner', optional: true, right: 'read' },
  report: { of: 'owner', optional: true, right: 'report' },
  createLinks: { of: 'admin', optional: true, right: 'create' },
  createWorkspace: { of: 'admin', optional: true },
  import: { of: 'admin', right: 'edit' },
  member: { of: 'admin', right: 'any' },
  admin: { of: 'admin' },
  listAll: { of: 'admin' },
  checkUp: { of: 'admin' },
};

export function tokenUse({ permission, dispatches }: Route): TokenUse | undefined {
  if (dispatches) return { of: 'owner', optional: true, right: 'any' };
  if (typeof permission === 'string') return NAMED[permission];
  return 'link' in permission
    ? { of: 'owner', right: permission.link }
    : { of: 'admin', right: permission.workspace };
}
