import { codeCandidates } from '$lib/domain/urls/code';
import type { Uses } from '../../features/services';
import type { Outcome } from '../../features/visits/follow';

export const SHORT_LINK_ROUTE = '/[slug]';
/** The start time of a redirect that nobody needs timed. */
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

export function countOutcome(
  { metrics: { redirects }, config }: Uses<'config' | 'metrics'>,
  outcome: Outcome,
): void {
  if (outcome.kind !== 'redirect') redirects[outcome.kind]++;
  else if (outcome.location.startsWith('/')) redirects.gated++;
  else if (outcome.location === config.NOT_FOUND_URL) redirects.not_found++;
  else redirects.redirected++;
}

export function timeRedirect({ metrics }: Uses<'metrics'>, startedAtMs: number): void {
  metrics.redirectSeconds.observe((performance.now() - startedAtMs) / 1000);
}

/**
 * Built from the route and not from the request, since a path can hold a destination or a token that was
 * pasted in the wrong place. Only a well-formed code is filled in.
 */
function loggedPath(
  { adminKey }: Uses<'adminKey'>,
  { route, code: requested = '' }: AnsweredRequest,
): string {
  const [code] = codeCandidates(requested);
  if (code === undefined || TOKEN_SHAPE.test(code)) return route;
  if (adminKey.matches(code) || adminKey.matches(requested)) return route;
  return route.replace(/\[(code|slug)\]/, code);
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
