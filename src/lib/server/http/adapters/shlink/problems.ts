import { REASONS, statusOf, type Failure, type Reason } from '$lib/domain/result';

/** What Shlink calls the API's fields. */
const FIELDS: Record<string, string> = {
  url: 'longUrl',
  customAlias: 'customSlug',
  starts_at: 'validSince',
  expires_at: 'validUntil',
  max_clicks: 'maxVisits',
  forward_query: 'forwardQuery',
  rules: 'redirectRules',
  search: 'searchTerm',
  skip: 'page',
  count: 'itemsPerPage',
  name: 'newName',
  home_url: 'baseUrlRedirect',
  not_found_url: 'invalidShortUrlRedirect',
};

/** A refusal that Shlink has words of its own for. */
interface Problem extends Failure {
  shlink: [status: number, type: string, title: string, extras?: object];
}

const KNOWN: Partial<Record<Reason, Problem['shlink']>> = {
  token_required: [
    401,
    'missing-authentication',
    'Invalid authorization',
    { expectedHeaders: ['X-Api-Key'] },
  ],
  wrong_token: [401, 'invalid-api-key', 'Invalid API key'],
};

export function asProblem(refusal: Failure, ...shlink: Problem['shlink']): Problem {
  return { ...refusal, shlink };
}

/** For what Shrink cannot do, however it is asked. */
export function notImplemented(message: string, type = 'not-implemented'): Problem {
  return asProblem({ ok: false, reason: 'invalid_input', message }, 501, type, 'Not implemented');
}

function wordsFor(refusal: Failure | Problem): Problem['shlink'] {
  if ('shlink' in refusal) return refusal.shlink;
  const name = refusal.field?.replace(/[.[].*/, '') ?? '';
  const [status, field] = [statusOf(refusal), FIELDS[name] ?? name];
  if (status === 400) return [400, 'invalid-data', 'Invalid data', { invalidElements: field ? [field] : [] }];
  return KNOWN[refusal.reason] ?? [status, refusal.reason.replaceAll('_', '-'), REASONS[refusal.reason][1]];
}

export function problemResponse(refusal: Failure): Response {
  const [status, type, title, extras] = wordsFor(refusal);
  const body = {
    type: `https://shlink.io/api/error/${type}`,
    title,
    detail: refusal.message,
    status,
    ...extras,
  };
  return new Response(JSON.stringify(body), {
    status,
    headers: { 'content-type': 'application/problem+json' },
  });
}
