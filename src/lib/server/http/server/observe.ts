import { isAlias } from '$lib/domain/urls/alias';
import { trimCode } from '$lib/domain/urls/candidates';
import { firstSegment } from '$lib/domain/urls/code';
import type { Uses } from '../../features/services';
import type { Outcome } from '../../features/visits/follow';

export const SHORT_LINK_ROUTE = '/[slug]';
/** Takes the place of the start time for a redirect that is not sampled. */
export const UNTIMED = -1;

const TOKEN_SHAPE = /[0-9a-f]{48}/i;

export interface AnsweredRequest {
  method: string;
  route: string;
  /** The code that the path named, if the route takes one. */
  code: string | undefined;
  status: number;
  address: string;
  /** By `performance.now`. */
  startedAtMs: number;
}

/** The name of a route in metrics and logs: its id without SvelteKit's groups. */
export function routeName(id: string | null): string {
  return id === null ? 'unknown' : id.replace(/\/\([^)]*\)/g, '');
}

export function countOutcome({ metrics }: Uses<'metrics'>, outcome: Outcome): void {
  metrics.redirects[outcome.kind]++;
}

export function timeRedirect({ metrics }: Uses<'metrics'>, startedAtMs: number): void {
  metrics.redirectSeconds.observe((performance.now() - startedAtMs) / 1000);
}

/**
 * Built from the route and not from the request, since a path can hold a destination or a token that was
 * pasted in the wrong place. Only a well-formed code is filled in, and
 * only its first segment, since the rest may be a visitor's own words.
 */
function loggedPath(
  { adminKey }: Uses<'adminKey'>,
  { route, code: requested = '' }: AnsweredRequest,
): string {
  const code = firstSegment(trimCode(requested.normalize('NFC')));
  if (!isAlias(code) || code.includes('@') || TOKEN_SHAPE.test(code)) return route;
  if (adminKey.matches(code) || adminKey.matches(requested)) return route;
  return route.replace(/\[(code|slug)\]/, /\/./.test(requested) ? `${code}/…` : code);
}

export function logRequest(services: Uses<'config' | 'log' | 'adminKey'>, request: AnsweredRequest): void {
  const { method, status, address, startedAtMs } = request;
  services.log.info(
    {
      method,
      path: loggedPath(services, request),
      status,
      durationMs: Math.round((performance.now() - startedAtMs) * 100) / 100,
      address: services.config.LOG_REQUESTS === 'full' ? address : undefined,
    },
    'request',
  );
}
