import { bareHostname, isPrivateHostname } from './address';
import { findBlock } from './blocked-hosts';
import { requestedCode } from './code';
import { failure, success, type Result } from '../result';
import { carriesToken } from './token-url';
import { parseTypedUrl } from './typed-url';

export interface DestinationPolicy {
  allowPrivate: boolean;
  /** The origins at which this server's own links are served. */
  ownOrigins: readonly string[];
  blockedDomains: ReadonlySet<string>;
}

/** Whether a URL is at one of these origins, under either scheme. */
export function isOwnUrl(url: URL, ownOrigins: readonly string[]): boolean {
  if (url.protocol !== 'http:' && url.protocol !== 'https:') return false;
  return ownOrigins.some((origin) => {
    const own = new URL(origin);
    return own.hostname === bareHostname(url.hostname) && own.port === url.port;
  });
}

/** The code that a URL asks for, if it is a short link at one of these origins. */
export function ownCode(url: URL, ownOrigins: readonly string[]): string | null {
  return isOwnUrl(url, ownOrigins) ? requestedCode(url.pathname) : null;
}

/** The destination as the URL standard serialises it, which is what is stored and sent in `Location`. */
export function parseDestination(typed: string, policy: DestinationPolicy, field = 'url'): Result<string> {
  const parsed = parseTypedUrl(typed, field);
  if (!parsed.ok) return parsed;
  const url = parsed.value;
  if (ownCode(url, policy.ownOrigins) !== null) {
    return failure('own_url', 'This is already a short link of this server. Use its destination.', field);
  }
  if (carriesToken(url, isOwnUrl(url, policy.ownOrigins))) {
    const message =
      'This address holds a secret token, as a manage link does, and every visitor would see it. Share the short link instead.';
    return failure('invalid_url', message, field);
  }
  if (!policy.allowPrivate && isPrivateHostname(url.hostname)) {
    const message = `“${url.hostname.slice(0, 100)}” is a local or private address, which visitors cannot reach. Use a public one.`;
    return failure('private_url', message, field);
  }
  const blocked = findBlock(policy.blockedDomains, url.hostname);
  if (blocked !== null) {
    return failure('blocked_url', `The operator of this site has blocked links to “${blocked}”.`, field);
  }
  return success(url.href);
}
