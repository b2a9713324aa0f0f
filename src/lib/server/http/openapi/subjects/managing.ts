import { z } from 'zod';
import { linkList, linksQuery } from '$lib/domain/links/link-list';
import { editRequest } from '$lib/domain/links/requests';
import { deletedLink, editedLink, managedLink } from '$lib/domain/links/responses';
import { BAD_DESTINATION } from '../failures';
import type { Route, Subject } from '../route';

const owned = { path: '/api/v1/links/{code}', token: { of: 'owner' }, rate: 'api' } as const;

const headers = { ETag: 'For If-Match. New clicks change it, and the older one still matches.' };

const deletion: Omit<Route, 'id' | 'summary' | 'description'> = {
  ...owned,
  method: 'DELETE',
  conditional: true,
  query: z.object({
    delete_token: z.string().optional().describe('The manage token, in place of the header.'),
  }),
  answers: {
    200: {
      description: 'The link is gone.',
      json: z.strictObject({ status: z.literal('success'), message: z.string(), data: deletedLink }),
    },
  },
  failures: ['not_found'],
};

export const managing: Subject = {
  name: 'Managing',
  description: 'These calls take the link’s exact code, and still work for 30 days after it expires.',
  routes: [
    {
      ...owned,
      id: 'readLink',
      method: 'GET',
      summary: 'Read a link',
      description: 'Every setting of the link, and where it led before.',
      answers: { 200: { description: 'The owner’s view, with the history.', data: managedLink, headers } },
      failures: ['not_found'],
    },
    {
      ...owned,
      id: 'editLink',
      method: 'PATCH',
      conditional: true,
      summary: 'Edit a link',
      description:
        'A field that is left out stays, and null clears it. A change of destination goes into the history that visitors see. A lock binds the admin too.',
      body: editRequest,
      answers: { 200: { description: 'The link as it is now.', data: editedLink, headers } },
      failures: [...BAD_DESTINATION, 'not_found', 'locked', 'history_full'],
      example: { body: { url: 'https://example.com/winter-menu', title: 'Menu' } },
    },
    {
      ...deletion,
      id: 'deleteLink',
      summary: 'Delete a link',
      description:
        'Removes the link and all its statistics. Its code comes free, unless the link was locked or banned.',
    },
    {
      ...deletion,
      id: 'deleteByCode',
      path: '/api/v1/{code}',
      summary: 'Delete, short form',
      description: 'The same call, at the path that LinkShrink’s clients use.',
    },
    {
      id: 'listLinks',
      method: 'GET',
      path: '/api/v1/links',
      summary: 'List and search all links',
      description:
        'A search that runs out of time answers with what it has found. Follow `nextCursor`, with the same query, until it is null.',
      token: { of: 'admin' },
      query: linksQuery,
      answers: { 200: { description: 'A page of links.', data: linkList } },
      example: { query: { search: 'menu', sort: 'clicks' } },
    },
  ],
};
