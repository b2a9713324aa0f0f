// Addresses that lead to this very server.
import { basePathIn, pathUnder } from '../../base-path';
import { bareHostname } from './address';
import { trimCode } from '../candidates';
import { decodePath, isCode } from '../code';
import type { LinkName } from '../ref';
import { unwrap } from '../destinations/typed-url';

/** Where on this server an address leads. `pathname` is without the path of ORIGIN. */
export interface OwnPlace {
  ownDomain: string | null;
  pathname: string;
}

export type FindOwnPlace = (url: URL) => OwnPlace | null;

/** Adds or removes `www.`, which gives the other host that serves the same links. */
export function wwwTwin(host: string): string {
  return host.startsWith('www.') ? host.slice(4) : `www.${host}`;
}

/** The host and port of a web address, in the spelling in which they are compared. */
export function webHost({ protocol, hostname, port }: URL): string | null {
  return protocol === 'http:' || protocol === 'https:' ? bareHostname(hostname) + (port && `:${port}`) : null;
}

/** The place of a URL at one of these origins of the main set, or their twins, under either scheme. */
export function placeAmong(url: URL, origins: readonly string[]): OwnPlace | null {
  const host = webHost(url);
  for (const origin of origins) {
    const ownHost = new URL(origin).host;
    const pathname =
      ownHost === host || wwwTwin(ownHost) === host ? pathUnder(basePathIn(origin), url.pathname) : null;
    if (pathname !== null) return { ownDomain: null, pathname };
  }
  return null;
}

/** An address of this server as people paste it, with or without its scheme. */
export function pastedPlace(pasted: string, find: FindOwnPlace): (OwnPlace & { url: URL }) | null {
  const text = unwrap(pasted);
  if (!/^(https?:)?\/\/|^[^/]+\//i.test(text)) return null;
  const url = URL.parse(text.replace(/^(?:https?:)?(?:\/\/)?/i, 'http://'));
  const place = url && find(url);
  return place && { ...place, url };
}

const PAGE_OF_A_LINK = /^\/(?:preview\/|-\/(?:manage|stats|report)\/)?(.+)/;

/** The link that a short link or one of its pages names. A path alone counts as one of the main set. */
export function pastedLink(pasted: string, find: FindOwnPlace): LinkName | null {
  // Reports of abuse quote a link in brackets, or write it so that it cannot be followed: hxxps://s[.]example.
  const text = unwrap(pasted)
    .replace(/^[\p{Ps}\p{Quotation_Mark}<]+/u, '')
    .replace(/^hxxp/i, 'http')
    .replace(/\[([.:]|:\/\/)\]/g, '$1');
  const place = pastedPlace(text, find);
  const pathname = /^\/(?!\/)/.test(text) ? text.replace(/[?#].*/s, '') : (place?.pathname ?? '');
  const decoded = decodePath(PAGE_OF_A_LINK.exec(pathname)?.[1] ?? '') ?? '';
  const code = trimCode(trimCode(decoded.normalize('NFC')).replace(/\+$/, ''));
  const named =
    pathname.startsWith('/-/') && URL.parse(`http://${place?.url.searchParams.get('domain') ?? ''}`);
  return isCode(code) ? { ownDomain: (named ? find(named) : place)?.ownDomain ?? null, code } : null;
}
