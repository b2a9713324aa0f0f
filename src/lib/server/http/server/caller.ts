import type { HeaderValues } from '$lib/domain/visits/visit';
import { inWorkspace } from '../../features/access/credentials';
import { onDomain } from '../../features/origins';
import { NOBODY, type Caller } from '../../features/services';
import { arrivalDomain, type Web } from './web';

/** Who is calling, before any token or session. `query` may name a domain and a workspace. */
export function callerOf(
  web: Web,
  peer: string,
  headers: HeaderValues,
  requestedOrigin: string,
  query: URLSearchParams | null,
): Caller {
  const arrivedOn = arrivalDomain(web, peer, headers);
  const origin = web.config.ORIGIN ?? ((arrivedOn && web.domains.settings(null)?.origin) || requestedOrigin);
  const arrived = {
    origin,
    arrivedOn,
    ownDomain: arrivedOn,
    address: web.clients.address(peer, headers),
    // This comes last, since adding fields to a spread copy takes V8 several times as long.
    ...NOBODY,
  };
  return query ? inWorkspace(onDomain(web, arrived, query.get('domain')), query.get('workspace')) : arrived;
}

export function bearerIn(authorization: string | null | undefined): string | undefined {
  return /^bearer +(.+)$/i.exec(authorization ?? '')?.[1];
}
