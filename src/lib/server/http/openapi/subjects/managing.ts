import { z } from 'zod';
import { formatCount, LIMITS } from '$lib/domain/limits';
import { linkList, linksQuery, tagsQuery } from '$lib/domain/links/link-list';
import { editRequest, linksBatchRequest, tagRequest } from '$lib/domain/links/requests';
import { batchOutcome, deletedLink, editedLink, managedLink, tagCount } from '$lib/domain/links/responses';
import { BAD_DESTINATION } from '../failures';
import type { Route, Subject } from '../route';

const owned = { path: '/api/v1/links/{code}', token: { of: 'owner', right: 'edit' }, rate: 'api' } as const;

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

const tags = {
  path: '/api/v1/tags/{tag}',
  params: { tag: 'The tag, in any case.' },
  token: { of: 'admin', right: 'edit' },
  rate: 'api',
  query: tagsQuery,
  failures: ['not_found'],
} satisfies Partial<Route>;

export const managing: Subject = {
  name: 'Managing',
  description: 'These calls take the link’s exact code, and still work for 30 days after it expires.',
  routes: [
    {
      ...owned,
      token: { of: 'owner', right: 'read' },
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
      summary: 'List and search links',
      description:
        'A key sees its workspace, and the admin all. A search that runs out of time answers with what it has found. Follow `nextCursor`, with the same query, until it is null.',
      token: { of: 'admin', right: 'read' },
      rate: 'api',
      failures: ['not_found'],
      query: linksQuery,
      answers: { 200: { description: 'A page of links.', data: linkList } },
      example: { query: { search: 'menu', sort: 'clicks' } },
    },
    {
      id: 'changeLinks',
      method: 'POST',
      path: '/api/v1/links/batch',
      summary: 'Change several links',
      description:
        'It counts as one call. A link that is refused stops no other, so look at `success` in each entry.',
      token: { of: 'admin', right: 'edit' },
      rate: 'api',
      body: linksBatchRequest,
      answers: { 207: { description: 'One entry for each link, in order.', data: z.array(batchOutcome) } },
      failures: ['not_found'],
      example: { body: { links: [{ code: 'menu' }], action: 'tag', tags: ['print'] } },
    },
    {
      ...tags,
      id: 'listTags',
      method: 'GET',
      path: '/api/v1/tags',
      summary: 'List tags',
      description: `The first ${formatCount(LIMITS.tagsListed)}, in alphabetical order. Tags that differ only in case are one.`,
      token: { of: 'admin', right: 'read' },
      answers: { 200: { description: 'The tags.', data: z.array(tagCount) } },
    },
    {
      ...tags,
      id: 'renameTag',
      method: 'PATCH',
      summary: 'Rename a tag',
      description: 'On every link of the workspace. If the call breaks off, send it again.',
      body: tagRequest,
      answers: { 200: { description: 'The new name, and how many links changed.', data: tagCount } },
      example: { params: { tag: 'print' }, body: { name: 'poster' } },
    },
    {
      ...tags,
      id: 'removeTag',
      method: 'DELETE',
      summary: 'Remove a tag',
      description: 'From every link of the workspace. The links stay.',
      answers: { 200: { description: 'The tag, and how many links changed.', data: tagCount } },
      example: { params: { tag: 'poster' } },
    },
  ],
};
