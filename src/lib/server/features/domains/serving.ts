// What anyone may ask about the domains. None of it waits for Redis.
import { domainToUnicode } from 'node:url';
import { parseHost, type Domain } from '$lib/domain/domains/domain';
import { APP_HOME } from '$lib/domain/urls/app-home';
import { inOwnScript } from '$lib/domain/urls/hosts/own-script';
import { wwwTwin } from '$lib/domain/urls/hosts/own-url';
import { mayUseDomain } from '../access/permissions';
import { ownOrigins } from '../origins';
import type { Caller, Uses } from '../services';

/** Whether a certificate for this name would be of use. The request's own host proves nothing. */
export function isServedHere({ config, domains }: Uses<'config' | 'domains'>, typed: string): boolean {
  const hostname = parseHost(typed);
  if (hostname === null) return false;
  const names = [hostname, wwwTwin(hostname)];
  const mainOrigins = [config.ORIGIN ?? domains.settings(null)?.origin ?? '', ...config.DOMAINS];
  const hosts = [...mainOrigins.map((origin) => URL.parse(origin)?.host ?? ''), ...domains.own().keys()];
  return hosts.some((host) => names.includes(host.replace(/:\d+$/, '')));
}

export function wellKnownFile({ domains }: Uses<'domains'>, caller: Caller, name: string): unknown {
  const files = domains.settings(caller.arrivedOn)?.wellKnown ?? {};
  return Object.hasOwn(files, name) ? files[name] : undefined;
}

/** Whether anyone may create links in the main set, which then appear under a domain that falls back to it. */
export function isMainOpen({ config }: Uses<'config'>, main: Domain | undefined): boolean {
  return config.CREATE_ACCESS === 'open' && (main?.open ?? true);
}

/** Where the form is on the host that the caller came to. */
export function formPath({ domains }: Uses<'domains'>, caller: Caller): string {
  return domains.settings(caller.arrivedOn)?.homeUrl ? APP_HOME : '/';
}

/** The hosts on which the caller may create links, the main set's first. */
export function usableHosts(services: Uses<'config' | 'domains'>, caller: Caller): string[] {
  const main = services.domains.settings(null);
  const mainOrigins = main && mayUseDomain(caller, main) ? ownOrigins(services, caller) : [];
  const own = [...services.domains.own().values()].filter((domain) => mayUseDomain(caller, domain));
  return [...mainOrigins.map((origin) => new URL(origin).host), ...own.map(({ host }) => host)];
}

/** The hosts that pages show in their own script. It names no domain that the caller has not met and may not use. */
export function spelledHosts(
  services: Uses<'config' | 'domains'>,
  caller: Caller,
): Record<string, string> | undefined {
  const main = ownOrigins(services, caller).map((origin) => new URL(origin).host);
  const pairs = [...main, caller.arrivedOn, caller.ownDomain, ...usableHosts(services, caller)].flatMap(
    (host) => {
      const hostname = host?.replace(/:\d+$/, '') ?? '';
      const name = inOwnScript(hostname, domainToUnicode);
      return host && name ? [[host, host.replace(hostname, name)] as const] : [];
    },
  );
  return pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
}
