export const MEMBER_ROLES = ['viewer', 'creator', 'editor', 'owner'] as const;
/** A reporter is no member: it is a key that opens one report. */
export const ROLES = ['reporter', ...MEMBER_ROLES] as const;
export type Role = (typeof ROLES)[number];

/** `report` reads a period's analytics. `read` lists links with their statistics, and exports them. `edit` also deletes, adopts and imports. */
export type Right = 'report' | 'read' | 'create' | 'edit' | 'manage';

const RIGHTS: Record<Role, Right[]> = {
  reporter: ['report'],
  viewer: ['report', 'read'],
  creator: ['create'],
  editor: ['report', 'read', 'create', 'edit'],
  owner: ['report', 'read', 'create', 'edit', 'manage'],
};

export function grants(role: Role, right: Right): boolean {
  return RIGHTS[role].includes(right);
}

export function rolesWith(right: Right): Role[] {
  return ROLES.filter((role) => grants(role, right));
}
