import { purgedLinks, trashList, trashQuery, trashScope } from '$lib/domain/changes/trash';
import { LIMITS } from '$lib/domain/limits';
import { ownerView } from '$lib/domain/links/responses';
import { type Route, subject } from './declaration';

const one = {
  path: '/api/v1/trash/{id}',
  params: { id: 'The `id` in the trash, which a delete answers as `trashId`.' },
  rate: 'api',
  query: trashScope,
  failures: ['not_found'],
  example: { params: { id: '$TRASH_ID' } },
} as const satisfies Partial<Route>;

export const trash = subject({
  name: 'Trash',
  description:
    'A link that a member or the admin deletes stays here for `TRASH_DAYS`. To every other call it is deleted.',
  routes: {
    listTrash: {
      method: 'GET',
      path: '/api/v1/trash',
      summary: 'List the trash',
      description: `The latest deletes first, up to ${LIMITS.trashPage} a page. A key sees its workspace, and the admin all.`,
      permission: { workspace: 'edit' },
      rate: 'api',
      query: trashQuery,
      answers: { 200: { description: 'A page of deleted links.', data: trashList } },
      failures: ['not_found'],
    },
    restoreLink: {
      ...one,
      method: 'POST',
      path: '/api/v1/trash/{id}/restore',
      summary: 'Restore a link',
      description: 'It comes back as it was, with its rules, history, lock and statistics.',
      permission: { workspace: 'edit' },
      answers: { 200: { description: 'The link.', data: ownerView } },
      failures: ['not_found', 'alias_taken'],
    },
    purgeLink: {
      ...one,
      method: 'DELETE',
      summary: 'Delete a link for good',
      description: 'Removes one link from the trash, with its statistics.',
      permission: { workspace: 'manage' },
      answers: { 200: { description: 'The link is gone.', data: purgedLinks } },
    },
    emptyTrash: {
      method: 'DELETE',
      path: '/api/v1/trash',
      summary: 'Empty the trash',
      description: 'That of the key’s workspace. The admin empties all, unless the call names a workspace.',
      permission: { workspace: 'manage' },
      rate: 'api',
      query: trashScope,
      answers: { 200: { description: 'The links are gone.', data: purgedLinks } },
      failures: ['not_found'],
    },
  },
});
