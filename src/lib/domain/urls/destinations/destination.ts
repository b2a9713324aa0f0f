import { phrase } from '../../languages/wording';
import { isPrivateHostname } from '../hosts/address';
import { findBlock } from '../hosts/blocked-hosts';
import { failure, success, type Result } from '../../result';
import { linkPath } from '../code';
import type { FindOwnPlace } from '../hosts/own-url';
import { carriesToken } from './token-url';
import { parseTypedUrl } from './typed-url';

export interface DestinationPolicy {
  allowPrivate: boolean;
  /** Beside http and https. */
  extraSchemes: readonly string[];
  ownPlace: FindOwnPlace;
  blockedDomains: ReadonlySet<string>;
}

/** The destination as the URL standard serialises it, which is what is stored and sent in `Location`. */
export function parseDestination(typed: string, policy: DestinationPolicy, field = 'url'): Result<string> {
  const parsed = parseTypedUrl(typed, field, policy.extraSchemes);
  if (!parsed.ok) return parsed;
  const url = parsed.value;
  const place = policy.ownPlace(url);
  if (place !== null && linkPath(place.pathname) !== null) {
    return failure(
      'own_url',
      phrase('This is already a short link of this server. Use its destination.'),
      field,
    );
  }
  if (carriesToken(url, place !== null)) {
    const message = phrase(
      'This address holds a secret token, as a manage link does, and every visitor would see it. Share the short link instead.',
    );
    return failure('invalid_url', message, field);
  }
  // What follows an app's scheme, as in market://details, names no machine.
  if (!policy.allowPrivate && url.origin !== 'null' && isPrivateHostname(url.hostname)) {
    const message = phrase(
      '“{host}” is a local or private address, which visitors cannot reach. Use a public one.',
      { host: url.hostname.slice(0, 100) },
    );
    return failure('private_url', message, field);
  }
  const blocked = findBlock(policy.blockedDomains, url.hostname);
  if (blocked !== null) {
    return failure(
      'blocked_url',
      phrase('The operator of this site has blocked links to “{host}”.', { host: blocked }),
      field,
    );
  }
  return success(url.href);
}
