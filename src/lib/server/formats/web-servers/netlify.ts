import { codePath } from '$lib/domain/urls/code';
import { byPrecedence, piecesOf, type Redirect, type WebServer } from './site';

function escaped(url: string): string {
  return url.replace(/\s|:(?=splat)/g, encodeURIComponent);
}

/** A star would be a wildcard, and some hosts take parentheses for a pattern. */
function sourceOf({ code }: Redirect): string {
  return `/${codePath(code).replace(/[*()]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`)}`;
}

function targetOf(redirect: Redirect, path: string): string {
  return piecesOf({ ...redirect, forwardQuery: false })
    .map((piece) =>
      typeof piece === 'string' ? escaped(piece) : piece.variable === 'subpath' && path ? `/${path}` : path,
    )
    .join('');
}

export const netlify: WebServer = {
  usage: 'For Netlify or Cloudflare Pages: publish this file as _redirects.',
  losses: [
    'The host decides whether case matters, whether a query is passed on, and which statuses and how many rules it takes.',
    'A link to anything but a web address is left out.',
  ],
  takes: (url) => /^https?:/.test(url),
  *lines({ redirects, fallbackUrl }) {
    for (const redirect of redirects)
      yield `${sourceOf(redirect)} ${targetOf(redirect, '')} ${redirect.status}`;
    for (const redirect of byPrecedence(redirects.filter(({ forwardPath }) => forwardPath)))
      yield `${sourceOf(redirect)}/* ${targetOf(redirect, ':splat')} ${redirect.status}`;
    if (fallbackUrl !== null) yield `/* ${escaped(fallbackUrl)} 302`;
  },
};
