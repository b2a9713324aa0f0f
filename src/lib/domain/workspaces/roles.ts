export const ROLES = ['viewer', 'creator', 'editor', 'owner'] as const;
export type Role = (typeof ROLES)[number];

/** `read` lists links with their statistics, and exports them. `edit` also deletes, adopts and imports. */
export type Right = 'read' | 'create' | 'edit' | 'manage';

const RIGHTS: Record<Role, Right[]> = {
  viewer: ['read'],
  creator: ['create'],
  editor: ['read', 'create', 'edit'],
  owner: ['read', 'create', 'edit', 'manage'],
};

export function grants(role: Role, right: Right): boolean {
  return RIGHTS[role].includes(right);
}

export function rolesWith(right: Right): Role[] {
  return ROLES.filter((role) => grants(role, right));
}
