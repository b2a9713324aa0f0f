import { webHost } from '../urls/hosts/own-url';

/** In place of a host, this names the main set of links. */
export const MAIN = 'main';

export interface Brand {
  name: string | null;
  /** As `#rrggbb`. */
  color: string | null;
  /** For the footer. */
  links: { label: string; url: string }[];
}

export const NO_BRAND: Brand = { name: null, color: null, links: [] };

/** What a domain's record says of its logo. The bytes are stored beside it. */
export interface Logo {
  type: 'image/png' | 'image/svg+xml';
  /** A hash of the bytes. */
  version: string;
}

/** A domain with its own links, or the settings of the main one. */
export interface Domain {
  /** With its port, if its origin has one. Or MAIN. */
  host: string;
  /** For the main one, where the admin last reached it. Only a server without ORIGIN needs that. */
  origin: string;
  homeUrl: string | null;
  notFoundUrl: string | null;
  /** Whether anyone who may create links may create them here. */
  open: boolean;
  /** A code that it lacks is looked up in the main set. Older records lack this. */
  fallbackToMain?: boolean;
  /** The ids of the workspaces that may. */
  workspaces: string[];
  /** Files by name. Text is served as text, and anything else as JSON. */
  wellKnown: Record<string, unknown>;
  brand?: Brand;
  logo?: Logo;
}

export function blankDomain(host: string, origin: string): Domain {
  return {
    host,
    origin,
    homeUrl: null,
    notFoundUrl: null,
    open: host === MAIN,
    workspaces: [],
    wellKnown: {},
  };
}

export const FALLBACK_WARNING =
  'Anyone may create links on the main domain, so strangers’ links also appear under this one.';

/** A host as a URL spells it, from a host or an origin. Null if it is neither. */
export function parseHost(typed: string): string | null {
  const [, scheme = 'https://', name] = /^(https?:\/\/)?([^\s/\\?#@]{1,260})\/?$/i.exec(typed.trim()) ?? [];
  const url = name === undefined ? null : URL.parse(scheme + name);
  const host = url && webHost(url);
  return host !== null && /^([\w-]+(\.[\w-]+)*|\[.+\])(:\d+)?$/.test(host) ? host : null;
}
