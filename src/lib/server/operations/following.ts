import { qrQuery } from '$lib/domain/links/qr';
import { verifyRequest } from '$lib/domain/links/requests';
import { peek, releasedLink } from '$lib/domain/links/responses';
import { MAX_REDIRECTS, unshortened, unshortenQuery } from '$lib/domain/visits/unshorten';
import { NOT_ACTIVE, type Answer, type Route, subject } from './declaration';

const redirect = (description: string): Answer => ({
  description,
  headers: { Location: 'Where to go next.' },
});
const page = (description: string): Answer => ({ description, media: ['text/html'] });

const qrCode = {
  method: 'GET',
  description: 'It holds the short link, so it stays right when the destination is edited.',
  permission: 'anyone',
  rate: 'qr',
  query: qrQuery,
  failures: ['not_found', 'expired'],
} as const satisfies Partial<Route>;

function qrImage<Format extends string>(
  format: Format,
  mediaType: string,
): Pick<Route, 'summary' | 'answers' | 'example'> & { path: `/api/v1/qr/{code}.${Format}` } {
  return {
    path: `/api/v1/qr/{code}.${format}`,
    summary: `QR code as ${format.toUpperCase()}`,
    answers: { 200: { description: 'The image, cacheable for 24 hours.', media: [mediaType] } },
    example: { query: { size: '256' }, output: `menu.${format}` },
  };
}

export const following = subject({
  name: 'Following',
  description:
    'A link with a password or a click limit gives its destination only to a caller who passes its gate, and that uses a click.',
  routes: {
    follow: {
      method: 'GET',
      path: '/{code}',
      summary: 'Follow a link',
      description:
        'The short link itself. HEAD requests and prefetches are not counted. Add `+` to the code for its preview page. A link with the status 307 or 308 takes every method.',
      permission: 'anyone',
      answers: {
        301: redirect('To the destination, if the link asks for this status. Cacheable for five minutes.'),
        302: redirect(
          'To the destination; or to the preview, with a password, click limit or forced preview.',
        ),
        307: redirect('To the destination, if the link asks for this status.'),
        308: redirect('As 301.'),
        404: page('The code is unknown, or the link has not started.'),
        410: page('The link is expired, disabled, banned, blocked or used up.'),
        503: page('Redis is away, and this process does not know the link.'),
      },
    },
    peek: {
      method: 'GET',
      path: '/api/v1/peek/{code}',
      summary: 'Peek at a link',
      description:
        'Where a link leads and has led, without counting a click. What a protected link hides is null, unless you send its token.',
      permission: 'optionalToken',
      rate: 'api',
      answers: { 200: { description: 'What the preview page shows.', data: peek } },
      failures: NOT_ACTIVE,
    },
    expand: {
      method: 'GET',
      path: '/api/v1/expand/{code}',
      summary: 'Expand a link',
      description: 'The destination as data. It counts a click, whatever the user agent.',
      permission: 'anyone',
      rate: 'api',
      answers: { 200: { description: 'The destination.', data: releasedLink } },
      failures: [...NOT_ACTIVE, 'password_required'],
    },
    verify: {
      method: 'POST',
      path: '/api/v1/verify/{code}',
      summary: 'Give a password',
      description:
        'Expands a link that has a password, and counts a click. Wrong passwords have a tighter limit.',
      permission: 'anyone',
      rate: 'api',
      body: verifyRequest,
      answers: { 200: { description: 'The destination.', data: releasedLink } },
      failures: [...NOT_ACTIVE, 'password_required', 'wrong_password'],
      example: { body: { password: 'open sesame' } },
    },
    qrPng: { ...qrCode, ...qrImage('png', 'image/png') },
    qrSvg: { ...qrCode, ...qrImage('svg', 'image/svg+xml') },
    qrDownload: {
      ...qrCode,
      path: '/-/qr/{code}/{format}',
      summary: 'QR code as a download',
      description: 'The same image as an attachment, which a browser saves.',
      params: { format: '`png` or `svg`.' },
      answers: {
        200: {
          description: 'The image.',
          media: ['image/png', 'image/svg+xml'],
          headers: { 'Content-Disposition': 'Names the file after the code.' },
        },
      },
      example: { params: { format: 'png' }, output: 'menu.png' },
    },
    unshorten: {
      method: 'GET',
      path: '/api/v1/unshorten',
      summary: 'Unshorten any link',
      description: `Follows anyone’s short link for up to ${MAX_REDIRECTS} redirects and 10 seconds, and never to a private address. A link of this server is peeked at, not visited.`,
      permission: 'anyone',
      rate: 'unshorten',
      query: unshortenQuery,
      answers: {
        200: { description: 'The chain. If it ended early, `stoppedBy` says why.', data: unshortened },
      },
      failures: ['invalid_url'],
      example: { query: { url: '{origin}/menu' } },
    },
  },
});
