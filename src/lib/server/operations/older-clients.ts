import * as schemas from './older-schema';
import { BAD_ALIAS, BAD_DESTINATION, CREATES, subject } from './declaration';

const ENCODED_URL = 'The destination, through `encodeURIComponent`.';
const NOTHING_CREATED = { description: 'A HEAD request or a prefetch, which creates nothing.' };
const CLAIMED = {
  description: 'The alias as a JSON string, or `0` if it is taken.',
  json: schemas.customAnswer,
};

export const olderClients = subject({
  name: 'Older clients',
  description:
    'For clients of lenk.cf and of the `/api/v1/link` calls. A success has no envelope. Links made here have no manage token, so only the admin can remove them.',
  routes: {
    olderServerInfo: {
      method: 'GET',
      path: '/api',
      summary: 'Server information',
      description: 'What a lenk.cf client asks first.',
      permission: 'anyone',
      rate: 'api',
      answers: { 200: { description: 'The routes and hosts.', json: schemas.serverInfo } },
    },
    olderShorten: {
      method: 'GET',
      path: '/p/{url}',
      summary: 'Shorten by path',
      description: 'The same URL always gives the same code. The link is locked, and redirects with 301.',
      ...CREATES,
      params: { url: ENCODED_URL },
      answers: { 200: { description: 'The code.', json: schemas.codeAnswer }, 204: NOTHING_CREATED },
      failures: [...BAD_DESTINATION, 'invalid_input', 'disabled', 'banned'],
      example: { params: { url: 'https://example.com/' } },
    },
    olderClaim: {
      method: 'POST',
      path: '/custom',
      summary: 'Claim an alias',
      description: 'Makes `shortId` lead to `url`, with 301.',
      ...CREATES,
      body: schemas.customRequest,
      answers: { 200: CLAIMED },
      failures: [...BAD_DESTINATION, ...BAD_ALIAS],
      example: { body: { url: 'https://example.com/lunch', shortId: 'lunch' } },
    },
    olderClaimByPath: {
      method: 'GET',
      path: '/custom/{url}:::69{shortId}',
      summary: 'Claim an alias by path',
      description: 'The same, with both values in the path. The colons may be encoded.',
      ...CREATES,
      params: { url: ENCODED_URL, shortId: 'The alias.' },
      answers: { 200: CLAIMED, 204: NOTHING_CREATED },
      failures: [...BAD_DESTINATION, ...BAD_ALIAS, 'invalid_input'],
      example: { params: { url: 'https://example.com/dinner', shortId: 'dinner' } },
    },
    olderList: {
      method: 'GET',
      path: '/all',
      summary: 'List all links',
      description:
        'Streamed. With `PUBLIC_LISTING` it needs no token, and then leaves out the links that are protected or not active.',
      permission: 'listAll',
      rate: 'bulk',
      answers: { 200: { description: 'The count, and then the links.', json: schemas.listing } },
    },
    olderShortenTarget: {
      method: 'POST',
      path: '/api/v1/link/shorten',
      summary: 'Shorten a target',
      description: 'A new link with a random code.',
      ...CREATES,
      body: schemas.targetRequest,
      answers: { 200: { description: 'The new link.', json: schemas.targetAnswer } },
      failures: BAD_DESTINATION,
      example: { body: { target_url: 'https://example.com/' } },
    },
    olderStatistics: {
      method: 'GET',
      path: '/api/v1/link/stats/{code}',
      summary: 'Count visits',
      description: '`target_url` is null where the destination is hidden from the caller.',
      permission: 'optionalToken',
      rate: 'stats',
      answers: { 200: { description: 'The link and its clicks.', json: schemas.targetStatistics } },
      failures: ['not_found', 'expired', 'token_required'],
    },
  },
});
