import { RATES, type RateKind } from '$lib/domain/limits';
import type { OpenApiDocument } from './types';

const COUNTED_CALLS: Record<RateKind, string> = {
  create: 'Creating a link',
  bulk: 'Creating several links at once',
  stats: 'Reading statistics',
  unshorten: 'Unshortening',
  qr: 'QR codes',
  proceed: 'Taps on Proceed that are remembered; further ones still pass',
  api: 'Other API calls',
  report: 'Reporting a link',
  workspace: 'Creating a workspace',
  webhook: 'Testing a webhook, or sending a message again',
  signIn: 'Opening a workspace in a browser',
  wrongPassword: 'Wrong passwords',
  wrongToken: 'Wrong tokens',
  wrongSecret: 'Wrong guesses at a key’s given secret',
};

export function rateLimitText(kind: RateKind): string {
  return `${RATES[kind]} a minute`;
}

export function rateLimitTable(): OpenApiDocument['x-rate-limits'] {
  return (Object.keys(RATES) as RateKind[]).map((kind) => ({
    calls: COUNTED_CALLS[kind],
    limit: rateLimitText(kind),
  }));
}
