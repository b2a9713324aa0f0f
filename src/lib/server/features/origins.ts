import type { DestinationPolicy } from '$lib/domain/urls/destination';
import type { Caller, Services } from './services';

/** Every origin at which this server's links are served, the main one first. */
export function ownOrigins({ config }: Services, caller: Caller): string[] {
  return [...new Set([caller.origin, ...config.DOMAINS])];
}

export function originOfHost(services: Services, caller: Caller, host: string): string | undefined {
  return ownOrigins(services, caller).find((origin) => new URL(origin).host === host);
}

export function destinationPolicy(services: Services, caller: Caller): DestinationPolicy {
  return {
    allowPrivate: services.config.ALLOW_PRIVATE_TARGETS,
    ownOrigins: ownOrigins(services, caller),
    blockedDomains: services.blocks.domains(),
  };
}
