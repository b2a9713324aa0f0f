import { phrase } from '$lib/domain/languages/wording';
import { LIMITS, RATES, type RateKind } from '$lib/domain/limits';
import { failure } from '$lib/domain/result';
import { MINUTE_MS } from '$lib/domain/time';
import { clientNetwork } from '$lib/domain/urls/hosts/address';
import { addToCount } from '../../storage/rates';
import type { Caller, Services, Uses } from '../services';
import { can, trustedMembership } from './permissions';

const TOO_MANY: Partial<Record<RateKind, string>> = {
  create: phrase('Too many new links'),
  bulk: phrase('Too many lists of links'),
  report: phrase('Too many reports'),
  workspace: 'Too many new workspaces',
  wrongPassword: phrase('Too many wrong passwords'),
  wrongToken: phrase('Too many wrong tokens'),
  wrongSecret: 'Too many wrong keys',
};

/** The calls that a key or a person is counted for apart from its address. */
const OWN_LIMITS: RateKind[] = ['create', 'bulk', 'stats', 'api', 'qr'];

/** Only a trusted workspace's keys and people have limits of their own. */
function trustedName(caller: Caller): string | undefined {
  const held = trustedMembership(caller);
  return held && (held.key ? `key ${caller.workspace} ${held.key.id}` : `person ${caller.person?.id}`);
}

/** The name under which Redis counts a client. It is keyed by a secret, since IPv4 is small enough to undo a plain hash. */
export function clientName({ adminKey }: Uses<'adminKey'>, name: string): string {
  return adminKey.derive(`rate ${name}`).slice(0, 22);
}

export function createLimit(services: Uses<'config' | 'adminKey' | 'store'>): Services['limit'] {
  const { config, store } = services;
  return async (caller, kind, calls = 1) => {
    if (config.RATE_LIMITS === null || can(caller, 'skipLimits')) return null;
    const member = OWN_LIMITS.includes(kind) ? trustedName(caller) : undefined;
    const client = clientName(services, member ?? clientNetwork(caller.address));
    const { count, secondsLeft } = await addToCount(store, { kind, client, windowMs: MINUTE_MS }, calls);
    const allowed = Math.ceil(RATES[kind] * config.RATE_LIMITS * (member ? LIMITS.keyRateFactor : 1));
    if (count + (calls === 0 ? 1 : 0) <= allowed) return null;
    const message = phrase('{cause}: the limit is {max} a minute. Try again in {seconds} s.', {
      cause: TOO_MANY[kind] ?? phrase('Too many requests'),
      max: String(allowed),
      seconds: secondsLeft,
    });
    return { ...failure('rate_limited', message), retryAfterSeconds: secondsLeft };
  };
}
