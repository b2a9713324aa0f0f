import { HOUR_MS, SECOND_MS } from '../time';

const FIRST_WAITS_SECONDS = [2, 5, 15, 60, 300, 900, 1800];
/** The last of these comes a little over a day after the first. */
const MAX_ATTEMPTS = 32;

/** Messages that failed together must not all come back together. */
const MAX_JITTER = 0.1;

/**
 * The wait after a failed attempt, counted from 1, or null after the last. A receiver may ask for a longer one.
 * `random` is from 0 to 1, and adds up to a tenth.
 */
export function retryDelayMs(attempt: number, askedSeconds = 0, random = 0): number | null {
  if (attempt >= MAX_ATTEMPTS) return null;
  const seconds = Math.max(FIRST_WAITS_SECONDS[attempt - 1] ?? Infinity, askedSeconds);
  return Math.round(Math.min(seconds * SECOND_MS, HOUR_MS) * (1 + random * MAX_JITTER));
}
