import type { DestinationPolicy } from '$lib/domain/urls/destination';
import type { Caller, Uses } from './services';

/** Every origin at which this server's links are served, the main one first. */
export function ownOrigins({ config }: Uses<'config'>, caller: Caller): string[] {
  return [...new Set([caller.origin, ...config.DOMAINS])];
}

export function originOfHost(services: Uses<'config'>, caller: Caller, host: string): string | undefined {
  return ownOrigins(services, caller).find((origin) => new URL(origin).host === host);
}

export function destinationPolicy(services: Uses<'config' | 'blocks'>, caller: Caller): DestinationPolicy {
  return {
    allowPrivate: services.config.ALLOW_PRIVATE_TARGETS,
    ownOrigins: ownOrigins(services, caller),
    blockedDomains: services.blocks.domains(),
  };
}
