import { z } from 'zod';
import { instant } from '$lib/domain/fields';
import { formatCount, LIMITS } from '$lib/domain/limits';
import { linkList, linksQuery, tagsQuery } from '$lib/domain/links/link-list';
import { editRequest, linksBatchRequest, tagRequest } from '$lib/domain/links/requests';
import { batchOutcome, deletedLink, editedLink, managedLink, tagCount } from '$lib/domain/links/responses';
import { BAD_DESTINATION, type Route, subject } from './declaration';

/** The adapters' edits and lists have the permissions and limits of the API's own. */
export const EDITS_LINK = { permission: { link: 'edit' }, rate: 'api' } as const;
export const LISTS_LINKS = { permission: { workspace: 'read' }, rate: 'api' } as const;

const owned = { ...EDITS_LINK, path: '/api/v1/links/{code}' } as const;

const headers = { ETag: 'For If-Match. New clicks change it, and the older one still matches.' };

const deletion = {
  ...owned,
  method: 'DELETE',
  conditional: true,
  query: z.object({
    delete_token: z.string().optional().describe('The manage token, in place of the header.'),
    permanent: z
      .enum(['true', 'false'])
      .optional()
      .describe('With `true`, the link does not go to the trash.'),
  }),
  answers: {
    200: {
      description: 'The link is gone.',
      json: z.strictObject({ status: z.literal('success'), message: z.string(), data: deletedLink }),
    },
  },
  failures: ['not_found'],
} as const satisfies Partial<Route>;

const tags = {
  path: '/api/v1/tags/{tag}',
  params: {
    tag: 'The tag, in any case. A URL drops a part that is `.` or `..`, so write `%20` after such a tag.',
  },
  permission: { workspace: 'edit' },
  rate: 'api',
  query: tagsQuery,
  failures: ['not_found'],
} as const satisfies Partial<Route>;

export const managing = subject({
  name: 'Managing',
  description: 'These calls take the link’s exact code, and still work for 30 days after it expires.',
  routes: {
    readLink: {
      ...owned,
      permission: { link: 'read' },
      method: 'GET',
      summary: 'Read a link',
      description: 'Every setting of the link, and where it led before.',
      answers: { 200: { description: 'The owner’s view, with the history.', data: managedLink, headers } },
      failures: ['not_found'],
    },
    editLink: {
      ...owned,
      method: 'PATCH',
      conditional: true,
      summary: 'Edit a link',
      description:
        'A field that is left out stays, and null clears it. A change of destination goes into the history that visitors see. A lock binds the admin too.',
      stores: 'links',
      body: editRequest,
      answers: { 200: { description: 'The link as it is now.', data: editedLink, headers } },
      failures: [...BAD_DESTINATION, 'not_found', 'locked', 'history_full'],
      example: { body: { url: 'https://example.com/winter-menu', title: 'Menu' } },
    },
    withdrawHistory: {
      method: 'POST',
      path: '/api/v1/links/{code}/history/withdraw',
      summary: 'Withdraw a history entry',
      description:
        'The entry stays, marked as withdrawn, and only the admin sees where it led. It takes a trusted workspace, and a link that is not locked.',
      permission: { workspace: 'manage' },
      rate: 'api',
      body: z.strictObject({ replaced_at: instant('The time').describe('The entry’s `replacedAt`.') }),
      answers: {
        200: {
          description: 'The history as it is now.',
          data: managedLink.pick({ code: true, history: true }),
        },
      },
      failures: ['not_found', 'locked'],
      example: { body: { replaced_at: '$REPLACED_AT' } },
    },
    deleteLink: {
      ...deletion,
      summary: 'Delete a link',
      description:
        'A member’s or the admin’s delete goes to the trash, and one by the manage token is final. The code comes free, unless the link was locked or banned.',
    },
    deleteByCode: {
      ...deletion,
      path: '/api/v1/{code}',
      summary: 'Delete, short form',
      description: 'The same call, at the path that LinkShrink’s clients use.',
    },
    listLinks: {
      method: 'GET',
      path: '/api/v1/links',
      summary: 'List and search links',
      description:
        'A key sees its workspace, and the admin all. A search that runs out of time answers with what it has found. Follow `nextCursor`, with the same query, until it is null.',
      ...LISTS_LINKS,
      failures: ['not_found'],
      query: linksQuery,
      answers: { 200: { description: 'A page of links.', data: linkList } },
      example: { query: { search: 'menu', sort: 'clicks' } },
    },
    changeLinks: {
      method: 'POST',
      path: '/api/v1/links/batch',
      summary: 'Change several links',
      description:
        'It counts as one call. A link that is refused stops no other, so look at `success` in each entry.',
      permission: { workspace: 'edit' },
      rate: 'api',
      body: linksBatchRequest,
      answers: { 207: { description: 'One entry for each link, in order.', data: z.array(batchOutcome) } },
      failures: ['not_found'],
      example: { body: { links: [{ code: 'menu' }], action: 'tag', tags: ['print'] } },
    },
    listTags: {
      ...tags,
      method: 'GET',
      path: '/api/v1/tags',
      summary: 'List tags',
      description: `The first ${formatCount(LIMITS.tagsListed)}, in alphabetical order. Tags that differ only in case are one.`,
      permission: { workspace: 'read' },
      answers: { 200: { description: 'The tags.', data: z.array(tagCount) } },
    },
    renameTag: {
      ...tags,
      method: 'PATCH',
      summary: 'Rename a tag',
      description: 'On every link of the workspace. If the call breaks off, send it again.',
      stores: 'links',
      body: tagRequest,
      answers: { 200: { description: 'The new name, and how many links changed.', data: tagCount } },
      example: { params: { tag: 'print' }, body: { name: 'poster' } },
    },
    removeTag: {
      ...tags,
      method: 'DELETE',
      stores: 'links',
      summary: 'Remove a tag',
      description: 'From every link of the workspace. The links stay.',
      answers: { 200: { description: 'The tag, and how many links changed.', data: tagCount } },
      example: { params: { tag: 'poster' } },
    },
  },
});
