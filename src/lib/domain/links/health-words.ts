// What a check found, in words. Without zod, to keep the pages small.
import type { Health } from './health';

const REASONS: Record<NonNullable<Health['reason']>, string> = {
  not_found: 'The page is not there',
  no_such_host: 'Its site’s name does not exist',
  certificate: 'Its site’s certificate could not be verified',
  loop: 'It redirects in a circle',
  no_answer: 'Its site did not answer',
  server_error: 'Its site answered with an error',
  refused: 'Its site does not let checks in',
  rate_limited: 'Its site asked for fewer requests',
  private_address: 'It leads to an address that this server may not request',
  home_page: 'It now leads to its site’s home page',
  odd_answer: 'Its site’s answer was not understood',
  network: 'This server’s own network seemed to be down',
};

export const HEALTH_NAMES: Record<Health['state'], string> = {
  broken: 'Broken',
  moved: 'Moved',
  unknown: 'Not sure',
  ok: 'Working',
};

/** It names the destination only if that is not the link's main one. */
export function healthInWords(
  { reason, status, url, movedTo }: Pick<Health, 'reason' | 'status' | 'url' | 'movedTo'>,
  mainUrl: string,
): string {
  const which = url === mainUrl ? '' : `${url}: `;
  if (reason === null) return which + (movedTo ? `It is now at ${movedTo}` : 'The page answered.');
  return `${which}${REASONS[reason]}${status !== null && status >= 400 ? ` (${status})` : ''}.`;
}
