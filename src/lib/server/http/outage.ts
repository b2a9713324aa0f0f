import type { Failure, Result } from '$lib/domain/result';
import { isOutage } from '../platform/errors';
import { RETRY_AFTER_SECONDS } from './headers';

export const UNAVAILABLE: Failure = {
  ok: false,
  reason: 'unavailable',
  message: 'The server cannot reach its storage right now. Try again in a moment.',
  retryAfterSeconds: RETRY_AFTER_SECONDS,
};

/** For a form, which should keep what was typed. Elsewhere an outage is left to `handle.ts`. */
export function orUnavailable<T>(work: Promise<Result<T>>): Promise<Result<T>> {
  return work.catch((error: unknown) => {
    if (isOutage(error)) return UNAVAILABLE;
    throw error;
  });
}
