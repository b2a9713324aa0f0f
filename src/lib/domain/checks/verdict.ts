// From what a destination answered to a link's health. Only a sure answer is `broken`.
import type { Health } from '../links/health';
import { HEALTH_STATES } from '../links/states';
import { DAY_MS } from '../time';

export const WEEK_MS = 7 * DAY_MS;

export type Finding = Pick<Health, 'state' | 'reason' | 'status' | 'url' | 'movedTo'>;
type Cause = Pick<Health, 'state' | 'reason'>;

const CERTIFICATE_FAULT =
  /^(CERT_HAS_EXPIRED|CERT_REVOKED|DEPTH_ZERO_SELF_SIGNED_CERT|ERR_TLS_CERT_ALTNAME_INVALID)$/;

/**
 * For a request without an answer, by Node's error code. A chain that cannot be verified is not sure: browsers fetch a
 * missing intermediate certificate, and know other authorities.
 */
export function causeOfFault(code = ''): Cause {
  if (code === 'ENOTFOUND') return { state: 'broken', reason: 'no_such_host' };
  if (CERTIFICATE_FAULT.test(code)) return { state: 'broken', reason: 'certificate' };
  if (/CERT|SIGNATURE/.test(code)) return { state: 'unknown', reason: 'certificate' };
  // A browser may well read what this client refuses.
  if (/^(HPE_|ERR_SSL_|UND_ERR_HEADERS_OVERFLOW)/.test(code))
    return { state: 'unknown', reason: 'odd_answer' };
  return { state: 'unknown', reason: 'no_answer' };
}

/** For an answer that is neither a success nor a redirect. */
export function causeOfStatus(status: number): Cause {
  if (status === 404 || status === 410) return { state: 'broken', reason: 'not_found' };
  if (status === 429) return { state: 'unknown', reason: 'rate_limited' };
  if (status === 401 || status === 403) return { state: 'unknown', reason: 'refused' };
  return { state: 'unknown', reason: status >= 500 && status < 600 ? 'server_error' : 'odd_answer' };
}

/** For a success at `end`, which redirects led to from `start` unless the two are the same. */
export function causeOfArrival(start: URL, end: URL, isPermanent: boolean): Cause {
  const isHome = ({ pathname, search }: URL): boolean => /^\/(index\.\w+)?$/.test(pathname) && search === '';
  if (isHome(end) && !/^\/(index\.\w+)?$/.test(start.pathname))
    return { state: 'unknown', reason: 'home_page' };
  return { state: isPermanent && end.href !== start.href ? 'moved' : 'ok', reason: null };
}

export function worstOf(findings: Finding[]): Finding | undefined {
  const rank = ({ state }: Finding): number => HEALTH_STATES.indexOf(state);
  return findings.toSorted((one, other) => rank(other) - rank(one))[0];
}

/** `runAt` is when the check was asked for, so that two weekly ones lie a whole week apart. */
export function healthAfter(before: Health | null, finding: Finding, runAt: number, now: number): Health {
  const isFailing = finding.reason === 'no_answer' || finding.reason === 'server_error';
  const failingSince = isFailing ? (before?.url === finding.url && before.failingSince) || runAt : undefined;
  const state = failingSince !== undefined && runAt - failingSince >= WEEK_MS ? 'broken' : finding.state;
  return {
    ...finding,
    state,
    checkedAt: now,
    since: before?.state === state ? before.since : now,
    failingSince,
    told: state === 'broken' || (state === 'unknown' && before?.told) || undefined,
  };
}
