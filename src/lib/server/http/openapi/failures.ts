import { z } from 'zod';
import { REASONS, type Reason } from '$lib/domain/result';
import type { Route } from '../../operations/declaration';
import { tokenUse } from './tokens';
import type { JsonSchema, OperationResponse } from './types';

const ALL_REASONS = Object.keys(REASONS) as Reason[];

export const failureBody = z.strictObject({
  error: z.string().describe('A short title.'),
  message: z.string().describe('A sentence that says what to do. Its wording may change.'),
  reason: z.enum(ALL_REASONS).describe('A stable word to branch on.'),
  field: z.string().optional().describe('The request field at fault, where there is one.'),
});

const RETRY_AFTER = {
  'Retry-After': { description: 'Seconds to wait.', required: true, schema: { type: 'string' } },
} as const;

function reasonsOf(route: Route): Reason[] {
  const { failures = [], permission, body, query, rate, repeatable, conditional } = route;
  const token = tokenUse(route);
  const reasons = new Set(failures);
  const add = (...more: Reason[]): void => more.forEach((reason) => reasons.add(reason));
  if (body || query) add('invalid_input', 'unknown_field');
  if (body) add('invalid_json', 'too_large');
  if (repeatable) add('in_progress', 'key_reused');
  if (conditional) add('precondition_failed');
  if (token) add('wrong_token', 'forbidden');
  if (token && !token.optional) add('token_required');
  if (permission === 'createLinks') add('token_required', 'not_found');
  if (route.stores) add('nearly_full');
  // The limiter counts in Redis.
  if (rate || token) add('rate_limited', 'unavailable');
  return ALL_REASONS.filter((reason) => reasons.has(reason));
}

/** The route's failures by status. `schema` stands for `failureBody`. */
export function failureResponses(route: Route, schema: JsonSchema): Record<string, OperationResponse> {
  const reasons = reasonsOf(route);
  const statuses = new Set(reasons.map((reason) => REASONS[reason][0]));
  const responses = [...statuses].map((status): [number, OperationResponse] => {
    const own = reasons.filter((reason) => REASONS[reason][0] === status);
    return [
      status,
      {
        description: own.map((reason) => `${REASONS[reason][1]} (\`${reason}\`).`).join(' '),
        ...((status === 429 || status === 503) && { headers: RETRY_AFTER }),
        content: { 'application/json': { schema } },
        'x-reasons': own,
      },
    ];
  });
  return Object.fromEntries(responses);
}
