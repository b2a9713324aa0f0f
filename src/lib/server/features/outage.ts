import { phrase } from '$lib/domain/languages/wording';
import type { Failure, Result } from '$lib/domain/result';
import { isOutage } from '../platform/errors';

export const RETRY_AFTER_SECONDS = 2;

export const UNAVAILABLE: Failure = {
  ok: false,
  reason: 'unavailable',
  message: phrase('The server cannot reach its storage right now. Try again in a moment.'),
  retryAfterSeconds: RETRY_AFTER_SECONDS,
};

/** For a caller that has something to keep, such as a form with what was typed. Elsewhere an outage throws. */
export function orUnavailable<T>(work: Promise<Result<T>>): Promise<Result<T>> {
  return work.catch((error: unknown) => {
    if (isOutage(error)) return UNAVAILABLE;
    throw error;
  });
}
