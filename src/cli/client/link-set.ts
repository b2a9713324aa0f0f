import { MAIN, parseHost } from '$lib/domain/domains/domain';
import type { DomainView } from '$lib/domain/domains/schema';
import { wwwTwin } from '$lib/domain/urls/hosts/own-url';
import type { Access } from './access';
import { callApi, readObject, send } from './api';
import { CommandError, usageError } from './errors';
import { savedLinks, serverName, type SavedLink } from './saved-tokens';

/** One of the server's sets of links. */
export interface LinkSet {
  /** For `?domain=`. Without it, the server's address decides. */
  domain?: string;
  /** Its links whose tokens are saved, newest first. */
  saved: SavedLink[];
}

function hostOf(address: string): string {
  return URL.parse(serverName(address.includes('//') ? address : `http://${address}`))?.host ?? '';
}

async function mainHosts(origin: string): Promise<string[]> {
  const { domains } = (await readObject(origin, await send({ origin, path: '/api' }))) ?? {};
  return Array.isArray(domains) ? domains.map((domain) => hostOf(String(domain))) : [];
}

async function isServed(origin: string, host: string): Promise<boolean> {
  const path = `/-/tls-check?domain=${encodeURIComponent(host.replace(/:\d+$/, ''))}`;
  // The server has just answered, so a failure is its no.
  return send({ origin, path }).then(
    (response) => Boolean(response.resume()),
    () => false,
  );
}

/** Refuses a host that is not the server's, or deleting another shortener's /menu would delete ours. Only our own server is asked. */
export async function findSet(origin: string, named: string | undefined): Promise<LinkSet> {
  const all = savedLinks(origin);
  const plain = all.filter(({ domain }) => domain === undefined);
  if (named === undefined || hostOf(named) === hostOf(origin)) return { saved: plain };
  const host = parseHost(named);
  if (host === null) throw usageError('--domain must be a host, such as a.example.');
  if (host === MAIN) return { domain: MAIN, saved: plain };

  const isHost = (other = ''): boolean => other === hostOf(host) || other === wwwTwin(host);
  const own = all.filter(({ domain }) => domain !== undefined && isHost(hostOf(domain)));
  if (own.length > 0) return { domain: host, saved: own };
  const hosts = await mainHosts(origin);
  if (hosts.some(isHost)) return { domain: hosts.includes(hostOf(origin)) ? undefined : MAIN, saved: plain };
  if (await isServed(origin, host)) return { domain: host, saved: [] };
  // The server had this name when it made one of the links.
  if (plain.some(({ shortUrl }) => isHost(hostOf(shortUrl)))) return { saved: plain };
  const message = `${host} is not a domain of the server at ${origin}. To use another server, set SHRINK_URL. If it is part of a code, put a slash before it.`;
  throw new CommandError(message, { reason: 'other_server' });
}

/** The hosts of the domains that this key or token may use. */
export async function knownHosts(access: Access): Promise<Set<string>> {
  const domains = await callApi<DomainView[]>({ ...access, path: '/api/v1/domains' });
  return new Set(domains.map(({ host }) => host));
}
