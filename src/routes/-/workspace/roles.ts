import { MEMBER_ROLES, type Role } from '$lib/domain/workspaces/roles';

export const ROLE_WORDS: Record<Role, string> = {
  reporter: 'sees one report',
  viewer: 'sees links and statistics',
  creator: 'only creates links',
  editor: 'creates, edits and deletes',
  owner: 'also manages the workspace',
};

export const ROLE_CHOICES = MEMBER_ROLES.map(
  (role) => [role, role.charAt(0).toUpperCase() + role.slice(1)] as const,
);
export const ROLE_HINT = ROLE_CHOICES.map(([role, name]) => `${name}: ${ROLE_WORDS[role]}.`).join(' ');
