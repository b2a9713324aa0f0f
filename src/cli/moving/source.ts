import type { PulledLink, PullLine } from '$lib/domain/transfer/pull';
import type { OldServer } from './old-server';

export interface Pulling {
  server: OldServer;
  key: string;
  /** The `origin` for what is on a domain of the old server: its default one, or another. */
  originOf(origin: string, isDefault: boolean): string | null;
}

export interface ListedLink {
  link: PulledLink;
  /** How many links the old server has, as it says now. */
  total: number;
  /** Asks for what the list does not say. It may add to `link`, and gives the link's history. */
  details?(): AsyncIterable<PullLine>;
}

/** What one kind of shortener gives. A link may be listed twice, since pages shift while links are made. */
export interface OldShortener {
  links(pulling: Pulling): AsyncIterable<ListedLink>;
  /** Roots and fallbacks. */
  settings?(pulling: Pulling): AsyncIterable<PullLine>;
  /** What its API cannot give. */
  note?: string;
}

export function originIn(shortUrl: string): string {
  return URL.parse(shortUrl)?.origin ?? '';
}
