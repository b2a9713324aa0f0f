import { z } from 'zod';
import { bulkRequest, shortenRequest, utmRequest } from '$lib/domain/links/requests';
import { bulkItem, createdLink, taggedLink } from '$lib/domain/links/responses';
import { BAD_ALIAS, BAD_DESTINATION, CREATES, EXAMPLE_CODE, subject } from './declaration';

export const creating = subject({
  name: 'Creating',
  description:
    'A new link comes with its manage token. Keep it: the server stores only a hash. Where `CREATE_ACCESS` is `admin`, these calls need the admin token.',
  routes: {
    shorten: {
      method: 'POST',
      repeatable: true,
      path: '/api/v1/shorten',
      summary: 'Shorten a URL',
      description: 'Only `url` is required. The link is stored before the answer is sent, and works at once.',
      ...CREATES,
      body: shortenRequest,
      answers: { 201: { description: 'The new link, with its tokens.', data: createdLink } },
      failures: [...BAD_DESTINATION, ...BAD_ALIAS, 'alias_taken'],
      example: { body: { url: 'https://example.com/menu', customAlias: EXAMPLE_CODE } },
    },
    shortenBulk: {
      method: 'POST',
      repeatable: true,
      path: '/api/v1/shorten/bulk',
      summary: 'Shorten several URLs',
      description: 'A refused URL does not stop the others, so look at `success` in each entry.',
      permission: 'createLinks',
      rate: 'bulk',
      stores: 'links',
      countsValidOnly: true,
      body: bulkRequest,
      answers: { 207: { description: 'One entry for each URL, in order.', data: z.array(bulkItem) } },
      example: { body: { urls: ['https://example.com/a', 'https://example.com/b'] } },
    },
    shortenUtm: {
      method: 'POST',
      repeatable: true,
      path: '/api/v1/shorten/utm',
      summary: 'Shorten with UTM tags',
      description:
        'Adds campaign tags to the destination and shortens it. Tags of the same name are replaced, and the rest of the URL stays as it is.',
      ...CREATES,
      body: utmRequest,
      answers: { 201: { description: 'The new link, with its tokens and tags.', data: taggedLink } },
      failures: [...BAD_DESTINATION, ...BAD_ALIAS, 'alias_taken'],
      example: {
        body: { url: 'https://example.com/', utm_source: 'news', utm_medium: 'email', utm_campaign: 'may' },
      },
    },
  },
});
