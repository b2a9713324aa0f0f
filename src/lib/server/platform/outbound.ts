import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import type { LookupFunction } from 'node:net';
import type { Client } from 'undici';
import { hostAndPort, isPrivateHostname, isPublicAddress } from '$lib/domain/urls/address';
import type { Hop, Probe } from '$lib/domain/visits/redirect-chain';

export interface OutboundOptions {
  /** `host:port` entries that may be reached although they are private. */
  allowHosts: readonly string[];
  deadlineMs?: number;
  maxInFlight?: number;
  resolve?: (hostname: string) => Promise<LookupAddress[]>;
}

/** The only way in which Shrink makes a request to an address that a user gave. */
export interface Outbound {
  /** Runs `work`, whose probes share one deadline. Null, at once, if too many calls are in flight. */
  call<T>(work: (probe: Probe) => Promise<T>): Promise<T | null>;
}

const DEADLINE_MS = 10_000;
const MAX_IN_FLIGHT = 32;
const HEADERS = {
  'user-agent': 'Mozilla/5.0 (compatible; ShrinkBot; link preview)',
  accept: '*/*',
  // A Shrink, this one under an unlisted name included, counts no click for a preview.
  'x-purpose': 'preview',
};

class PrivateAddress extends Error {}

/** The socket connects to the very addresses that were checked, so a second DNS answer cannot swap them. */
function checkedLookup(resolve: NonNullable<OutboundOptions['resolve']>, isAllowed: boolean): LookupFunction {
  async function check(hostname: string): Promise<LookupAddress[]> {
    const found = await resolve(hostname);
    if (found.length === 0) throw new Error('The name has no address.');
    if (!isAllowed && !found.every(({ address }) => isPublicAddress(address))) throw new PrivateAddress();
    return found;
  }
  return (hostname, _options, done) => {
    check(hostname).then(
      (found) => done(null, found),
      (error: Error) => done(error, []),
    );
  };
}

/** Header bytes arrive as Latin-1. Browsers keep the bytes of a Location, and so does this. */
function readLocation(value: string | string[] | undefined): string | undefined {
  const [first] = [value].flat();
  return first?.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}

export function createOutbound({
  allowHosts,
  deadlineMs = DEADLINE_MS,
  maxInFlight = MAX_IN_FLIGHT,
  resolve = (hostname) => lookup(hostname, { all: true }),
}: OutboundOptions): Outbound {
  let inFlight = 0;

  async function probe(url: URL, signal: AbortSignal): Promise<Hop> {
    if (url.protocol !== 'http:' && url.protocol !== 'https:') return 'blocked';
    const isAllowed = allowHosts.includes(hostAndPort(url));
    // An IP address in the URL never reaches the lookup.
    if (!isAllowed && isPrivateHostname(url.hostname)) return 'blocked';
    if (signal.aborted) return 'unreachable';

    // The signal is the socket's, so it also ends a look-up or a handshake. autoSelectFamily takes a list.
    const connect = { lookup: checkedLookup(resolve, isAllowed), autoSelectFamily: true, signal };
    // Loaded at the first use, since it takes 5 MB and many servers never unshorten.
    const undici = await import('undici');
    let client: Client | undefined;
    try {
      client = new undici.Client(url.origin, { connect });
      // GET, since many shorteners refuse HEAD. The connection is dropped once the headers are in.
      const path = url.pathname + url.search;
      const { statusCode, headers, body } = await client.request({ method: 'GET', path, headers: HEADERS });
      body.on('error', () => {}).destroy();
      return { status: statusCode, location: readLocation(headers.location) };
    } catch (error) {
      return error instanceof PrivateAddress ? 'blocked' : 'unreachable';
    } finally {
      await client?.destroy();
    }
  }

  return {
    async call(work) {
      if (inFlight >= maxInFlight) return null;
      inFlight++;
      const deadline = new AbortController();
      const timer = setTimeout(() => deadline.abort(), deadlineMs);
      try {
        // A signal of its own for each hop: a socket leaves its listener behind.
        return await work((url) => probe(url, AbortSignal.any([deadline.signal])));
      } finally {
        clearTimeout(timer);
        inFlight--;
      }
    },
  };
}
