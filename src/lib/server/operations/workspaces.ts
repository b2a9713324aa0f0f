import { z } from 'zod';
import { formatCount, LIMITS } from '$lib/domain/limits';
import { adoptRequest } from '$lib/domain/links/requests';
import { ownerView } from '$lib/domain/links/responses';
import type { Reason } from '$lib/domain/result';
import type { Right } from '$lib/domain/workspaces/roles';
import {
  activityView,
  createdKey,
  createdWorkspace,
  keyRequest,
  keyView,
  removed,
  workspaceEdit,
  workspaceRequest,
  workspaceView,
} from '$lib/domain/workspaces/schema';
import { type Route, subject } from './declaration';

const ONE = '/api/v1/workspaces/{id}';
const params = { id: 'The workspace’s id.', keyId: 'The key’s id, from the list of keys.' };
const ids = { id: '$WORKSPACE', keyId: '$KEY_ID' };

function inside(
  right: Right | 'any',
  ...failures: Reason[]
): Pick<Route, 'rate' | 'params' | 'failures' | 'example'> & {
  permission: { workspace: Right | 'any'; named: true };
} {
  return {
    permission: { workspace: right, named: true },
    rate: 'api',
    params,
    failures: ['not_found', ...failures],
    example: { params: ids },
  };
}

export const workspaces = subject({
  name: 'Workspaces',
  description:
    'A workspace is a set of links that keys open. A key goes where a token goes, and a link made with one belongs to its workspace.',
  routes: {
    createWorkspace: {
      method: 'POST',
      path: '/api/v1/workspaces',
      summary: 'Create a workspace',
      description: 'Anyone may where `CREATE_ACCESS` is `open`, and otherwise the admin.',
      permission: 'createWorkspace',
      rate: 'workspace',
      countsValidOnly: true,
      repeatable: true,
      stores: 'input',
      body: workspaceRequest,
      answers: { 201: { description: 'The workspace, with an owner’s key.', data: createdWorkspace } },
      failures: ['token_required', 'workspaces_full'],
      example: { body: { name: 'Cafe', zone: 'Europe/Berlin' } },
    },
    listWorkspaces: {
      method: 'GET',
      path: '/api/v1/workspaces',
      summary: 'List workspaces',
      description: 'A key gets its own, with its role, and the admin all.',
      permission: 'member',
      rate: 'api',
      answers: { 200: { description: 'The workspaces, by name.', data: z.array(workspaceView) } },
    },
    readWorkspace: {
      ...inside('any'),
      method: 'GET',
      path: ONE,
      summary: 'Read a workspace',
      description: 'Only an owner sees its members.',
      answers: { 200: { description: 'The workspace.', data: workspaceView } },
    },
    editWorkspace: {
      ...inside('manage', 'last_owner'),
      method: 'PATCH',
      path: ONE,
      summary: 'Edit a workspace',
      description: 'A field that is left out stays. `members` takes the place of the whole list.',
      stores: 'input',
      body: workspaceEdit,
      answers: { 200: { description: 'The workspace as it is now.', data: workspaceView } },
      example: { params: ids, body: { name: 'Corner cafe' } },
    },
    createKey: {
      ...inside('manage', 'keys_full'),
      method: 'POST',
      path: `${ONE}/keys`,
      summary: 'Create a key',
      description:
        'The server stores only its hash, unless it takes timed signatures. The admin may, so a workspace whose keys are lost gets another.',
      repeatable: true,
      stores: 'input',
      body: keyRequest,
      answers: { 201: { description: 'The key, with its secret.', data: createdKey } },
      example: { params: ids, body: { name: 'Screenshots', role: 'creator' } },
    },
    listKeys: {
      ...inside('manage'),
      method: 'GET',
      path: `${ONE}/keys`,
      summary: 'List keys',
      description: 'Without their secrets.',
      answers: { 200: { description: 'The keys, oldest first.', data: z.array(keyView) } },
    },
    revokeKey: {
      ...inside('manage', 'last_owner'),
      method: 'DELETE',
      path: `${ONE}/keys/{keyId}`,
      summary: 'Revoke a key',
      description: 'It stops everywhere within a second, with its sessions and streams.',
      answers: { 200: { description: 'The key is gone.', data: removed } },
    },
    adoptLink: {
      ...inside('edit'),
      method: 'POST',
      path: `${ONE}/links`,
      summary: 'Adopt a link',
      description:
        'Its tokens stop working, and its statistics become private unless it is listed. It is safe to repeat. For another workspace’s link, `manage_token` is an owner’s key of that one.',
      stores: 'links',
      body: adoptRequest,
      answers: { 200: { description: 'The link as it is now.', data: ownerView } },
      example: { params: ids, body: { code: 'menu' } },
    },
    listActivity: {
      ...inside('read'),
      method: 'GET',
      path: `${ONE}/activity`,
      summary: 'Read the activity',
      description: `Who did what: the last ${formatCount(LIMITS.activityEntries)} changes.`,
      answers: { 200: { description: 'Newest first.', data: z.array(activityView) } },
    },
    deleteWorkspace: {
      ...inside('manage', 'has_links'),
      method: 'DELETE',
      path: ONE,
      summary: 'Delete a workspace',
      description: 'Only one without links. Its keys stop, and its former codes stay taken.',
      answers: { 200: { description: 'The workspace is gone.', data: removed } },
    },
  },
});
