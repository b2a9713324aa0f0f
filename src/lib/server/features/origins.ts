// The addresses at which this server answers.
import { MAIN, parseHost } from '$lib/domain/domains/domain';
import type { DestinationPolicy } from '$lib/domain/urls/destinations/destination';
import { placeAmong, webHost, wwwTwin, type FindOwnPlace } from '$lib/domain/urls/hosts/own-url';
import type { Caller, Uses } from './services';

/** Every origin at which the main set of links is served, the main one first. */
export function ownOrigins({ config }: Uses<'config'>, caller: Caller): string[] {
  return [...new Set([caller.origin, ...config.DOMAINS])];
}

export function originOfHost(services: Uses<'config'>, caller: Caller, host: string): string | undefined {
  return ownOrigins(services, caller).find((origin) => new URL(origin).host === host);
}

/** What the short links of a set start with. */
export function originOfSet({ domains }: Uses<'domains'>, caller: Caller, ownDomain: string | null): string {
  return ownDomain === null ? caller.origin : (domains.settings(ownDomain)?.origin ?? `https://${ownDomain}`);
}

export function ownPlaces(services: Uses<'config' | 'domains'>, caller: Caller): FindOwnPlace {
  const origins = ownOrigins(services, caller);
  return (url) => {
    const ownDomain = services.domains.named(webHost(url) ?? '');
    return ownDomain === null ? placeAmong(url, origins) : { ownDomain, pathname: url.pathname };
  };
}

/** The set of links that a typed domain names. An unknown one is a set without links, and never the main set. */
export function setNamed(services: Uses<'config' | 'domains'>, caller: Caller, typed: string): string | null {
  const host = parseHost(typed) ?? 'invalid';
  const mainHosts = [MAIN, ...ownOrigins(services, caller).map((origin) => new URL(origin).host)];
  return (
    services.domains.named(host) ??
    (mainHosts.includes(host) || mainHosts.includes(wwwTwin(host)) ? null : host)
  );
}

/** The caller, meaning the links of this domain. Without one, the caller stays as it is. */
export function onDomain(
  services: Uses<'config' | 'domains'>,
  caller: Caller,
  typed: string | null | undefined,
): Caller {
  return typed?.trim() ? { ...caller, ownDomain: setNamed(services, caller, typed) } : caller;
}

export function destinationPolicy(
  services: Uses<'config' | 'blocks' | 'domains'>,
  caller: Caller,
): DestinationPolicy {
  return {
    allowPrivate: services.config.ALLOW_PRIVATE_TARGETS,
    extraSchemes: services.config.EXTRA_SCHEMES,
    ownPlace: ownPlaces(services, caller),
    blockedDomains: services.blocks.domains(),
  };
}
