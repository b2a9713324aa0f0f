import { z } from 'zod';
import { workspaceQuery } from '$lib/domain/changes/schema';
import { checkRequest, checkView } from '$lib/domain/checks/schema';
import { LIMITS } from '$lib/domain/limits';
import { subject } from './declaration';

const ofEditors = {
  permission: { workspace: 'edit' },
  rate: 'api',
  query: workspaceQuery,
  failures: ['not_found'],
} as const;

export const checks = subject({
  name: 'Checking',
  description:
    'Finding out whether destinations still work. The workspace must be one that the admin trusts.',
  routes: {
    startCheck: {
      ...ofEditors,
      method: 'POST',
      path: '/api/v1/checks',
      summary: 'Check destinations',
      description:
        'The server requests them in the background, and notes what it finds as each link’s `health`. A link with a password or a click limit is never requested.',
      body: checkRequest,
      answers: {
        202: { description: 'The check has been queued.', data: checkView.pick({ id: true, total: true }) },
      },
      failures: ['not_found', 'checks_running'],
      example: { body: { links: [{ code: 'menu' }] } },
    },
    listChecks: {
      ...ofEditors,
      method: 'GET',
      path: '/api/v1/checks',
      summary: 'List the checks',
      description: `The last ${LIMITS.checksListed}, weekly ones included, for ${LIMITS.checkDays} days.`,
      answers: { 200: { description: 'Newest first.', data: z.array(checkView) } },
    },
    readCheck: {
      ...ofEditors,
      method: 'GET',
      path: '/api/v1/checks/{id}',
      params: { id: 'The check’s id.' },
      summary: 'Read a check',
      description: 'How far it has come. List the links with `health=broken` to see which they are.',
      answers: { 200: { description: 'Its counts.', data: checkView } },
      example: { params: { id: '$CHECK' } },
    },
  },
});
