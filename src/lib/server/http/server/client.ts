import { isIP } from 'node:net';
import proxyAddr from '@fastify/proxy-addr';
import { detach } from '$lib/domain/detach';
import { memo } from '$lib/domain/memo';
import { isPublicAddress } from '$lib/domain/urls/hosts/address';
import { header, type HeaderValues } from '$lib/domain/visits/visit';

/** A click keeps its address until the next flush, and must not keep a longer header with it. */
const USUAL_HOPS_LENGTH = 128;

/** Reads who sent a request, using forwarding headers only if `peer`, the socket's address, is trusted. */
export interface ClientReader {
  address(peer: string, headers: HeaderValues): string;
  country(peer: string, headers: HeaderValues): string | undefined;
  /** The host that the client asked for, as it was sent. */
  host(peer: string, headers: HeaderValues): string;
  /** The origin that the client asked for, or null if its Host header names none. */
  origin(peer: string, headers: HeaderValues): string | null;
}

/** An IPv4 client of a dual-stack socket appears as `::ffff:a.b.c.d`. */
export function unmapped(address: string): string {
  return address.startsWith('::ffff:') && address.includes('.') ? address.slice(7) : address;
}

/** Some proxies add the client's port. */
function parseHop(hop: string): string | null {
  if (isIP(hop)) return hop;
  const [, ipv6, ipv4] = /^(?:\[(.+)\](?::\d+)?|([\d.]+):\d+)$/.exec(hop) ?? [];
  const address = ipv6 ?? ipv4;
  return address !== undefined && isIP(address) ? address : null;
}

function firstValue(headers: HeaderValues, name: string): string | undefined {
  return header(headers, name)?.split(',', 1)[0]?.trim() || undefined;
}

/** `onUntrustedProxy` is called for the first peer on a private network that forwards requests and is not trusted. */
export function createClientReader(
  trustedRanges: string[],
  countryHeader?: string,
  onUntrustedProxy?: (peer: string) => void,
): ClientReader {
  const inRanges = proxyAddr.compile(trustedRanges);
  // Matching an address against ranges costs a good part of a redirect, and the same few proxies ask.
  const isTrusted = trustedRanges.length === 0 ? () => false : memo((peer) => inRanges(peer, 0), 1000);

  // Anyone on the internet can send such headers, and must not be suggested as a proxy to trust.
  const isPrivate = memo((peer) => isIP(peer) !== 0 && !isPublicAddress(peer), 1000);
  let report = onUntrustedProxy;

  function reportIfUntrusted(peer: string): void {
    if (report === undefined || isTrusted(peer) || !isPrivate(peer)) return;
    report(unmapped(peer));
    report = undefined;
  }

  function host(peer: string, headers: HeaderValues): string {
    return (isTrusted(peer) && firstValue(headers, 'x-forwarded-host')) || (header(headers, 'host') ?? '');
  }

  return {
    host,
    address(peer, headers) {
      let address = peer;
      // Each proxy appends its own client, so the list is read from the right for as long as the hops are trusted.
      let hops = String(headers['x-forwarded-for'] ?? headers['x-real-ip'] ?? '');
      const isLong = hops.length > USUAL_HOPS_LENGTH;
      if (hops !== '' || headers['x-forwarded-proto'] !== undefined) reportIfUntrusted(peer);
      while (hops !== '' && isTrusted(address)) {
        const comma = hops.lastIndexOf(',');
        const hop = parseHop(hops.slice(comma + 1).trim());
        if (hop === null) break;
        address = isLong ? detach(hop) : hop;
        hops = comma < 0 ? '' : hops.slice(0, comma);
      }
      return unmapped(address);
    },
    country(peer, headers) {
      if (countryHeader === undefined || !isTrusted(peer)) return undefined;
      const code = header(headers, countryHeader)?.toUpperCase() ?? '';
      // Proxies write XX or ZZ when they do not know.
      return /^(?!XX|ZZ)[A-Z]{2}$/.test(code) ? code : undefined;
    },
    origin(peer, headers) {
      const forwarded = isTrusted(peer) ? headers : {};
      const scheme = firstValue(forwarded, 'x-forwarded-proto')?.toLowerCase() === 'https' ? 'https' : 'http';
      const asked = host(peer, headers);
      return /^[\w.:[\]-]{1,260}$/.test(asked) ? (URL.parse(`${scheme}://${asked}`)?.origin ?? null) : null;
    },
  };
}
