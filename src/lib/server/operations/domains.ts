import { z } from 'zod';
import { domainEdit, domainRequest, domainView, removedDomain } from '$lib/domain/domains/schema';
import { LIMITS } from '$lib/domain/limits';
import { BAD_DESTINATION, subject } from './declaration';

const one = {
  permission: 'admin',
  path: '/api/v1/domains/{host}',
  params: { host: 'The domain’s host, or `main`.' },
} as const;

export const domains = subject({
  name: 'Domains',
  description:
    'A domain that the admin adds has its own links, root, 404 and `.well-known` files. Every call that takes a code takes `?domain=`.',
  routes: {
    addDomain: {
      permission: 'admin',
      method: 'POST',
      path: '/api/v1/domains',
      summary: 'Add a domain',
      description: 'Every process serves it, and its `www.` twin, within a second.',
      body: domainRequest,
      answers: { 201: { description: 'The domain.', data: domainView } },
      failures: [...BAD_DESTINATION, 'domain_taken', 'domains_full'],
      example: { body: { origin: 'https://a.example', home_url: 'https://example.com/' } },
    },
    listDomains: {
      permission: { workspace: 'any' },
      rate: 'api',
      failures: ['not_found'],
      method: 'GET',
      path: '/api/v1/domains',
      summary: 'List domains',
      description:
        'Each with its settings and the number of its links. A key gets those that it may use, and the number of its own workspace’s links.',
      answers: { 200: { description: 'The domains, the main one first.', data: z.array(domainView) } },
    },
    editDomain: {
      ...one,
      method: 'PATCH',
      summary: 'Edit a domain',
      description: 'A field that is left out stays, and null gives its default.',
      body: domainEdit,
      answers: { 200: { description: 'The domain as it is now.', data: domainView } },
      failures: [...BAD_DESTINATION, 'not_found', 'domains_full'],
      example: { params: { host: 'a.example' }, body: { open: true } },
    },
    putLogo: {
      ...one,
      method: 'PUT',
      path: '/api/v1/domains/{host}/logo',
      summary: 'Set a logo',
      description: `The body is a PNG of at most ${LIMITS.logoSidePixels} pixels a side, or an SVG that runs no script and loads nothing, of up to ${LIMITS.logoBytes / 1024} KB. The domain serves it at \`/-/logo\`.`,
      takesFile: true,
      answers: { 200: { description: 'The domain as it is now.', data: domainView } },
      failures: ['invalid_input', 'not_found', 'too_large'],
      example: {
        params: { host: 'a.example' },
        file: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1"/></svg>',
      },
    },
    deleteLogo: {
      ...one,
      method: 'DELETE',
      path: '/api/v1/domains/{host}/logo',
      summary: 'Remove a logo',
      description: 'The rest of the brand stays.',
      answers: { 200: { description: 'The domain as it is now.', data: domainView } },
      failures: ['not_found'],
      example: { params: { host: 'a.example' } },
    },
    tlsCheck: {
      method: 'GET',
      path: '/-/tls-check',
      summary: 'Ask about a host',
      description: 'For a proxy that gets certificates on demand, such as Caddy’s `ask`.',
      permission: 'anyone',
      query: z.object({ domain: z.string().describe('The host name.') }),
      answers: {
        200: { description: 'The host is served here.', json: z.strictObject({ status: z.literal('ok') }) },
      },
      failures: ['not_found'],
      example: { query: { domain: 'a.example' } },
    },
    deleteDomain: {
      ...one,
      method: 'DELETE',
      summary: 'Remove a domain',
      description: 'Only one without links. Its host then serves the main set, as any unknown host does.',
      answers: { 200: { description: 'The domain is gone.', data: removedDomain } },
      failures: ['invalid_input', 'not_found', 'has_links'],
      example: { params: { host: 'a.example' } },
    },
  },
});
