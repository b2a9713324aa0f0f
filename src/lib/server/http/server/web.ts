import type { LRUCache } from 'lru-cache';
import type { HeaderValues } from '$lib/domain/visits/visit';
import type { Services } from '../../features/services';
import type { LiveStreams } from '../../features/statistics/live-streams';
import type { Trending } from '../../features/statistics/trending';
import type { ClientReader } from './client';

/** A whole response, in a form that both `node:http` and SvelteKit can send. */
export interface Answer {
  status: number;
  /** Names and values in turn. */
  headers: string[];
  body?: Buffer<ArrayBuffer>;
}

/** By kind, language and brand. */
type Notices = LRUCache<string, Answer>;

export interface CachedReference {
  headers: [string, string][];
  body: ArrayBuffer;
}

/** The services, and the state that the fast path and the routes share. */
export interface Web extends Services {
  trending: Trending;
  live: LiveStreams;
  clients: ClientReader;
  notices: Notices;
  /** The same pages, with the base path before their links and files. */
  noticesUnderPath: Notices;
  references: LRUCache<string, CachedReference>;
  /** Logos and the icons that are drawn from them, by version. */
  brandImages: LRUCache<string, Buffer>;
}

/** The domain with its own links at whose host a request arrived, if any. */
export function arrivalDomain({ domains, clients }: Web, peer: string, headers: HeaderValues): string | null {
  return domains.own().size === 0 ? null : domains.serving(clients.host(peer, headers));
}
