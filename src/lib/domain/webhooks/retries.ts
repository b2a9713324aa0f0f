import { HOUR_MS, SECOND_MS } from '../time';

const FIRST_WAITS_SECONDS = [2, 5, 15, 60, 300, 900, 1800];
/** The last of these comes a little over a day after the first. */
const MAX_ATTEMPTS = 32;

/** The wait after a failed attempt, counted from 1, or null after the last. A receiver may ask for a longer one. */
export function retryDelayMs(attempt: number, askedSeconds = 0): number | null {
  if (attempt >= MAX_ATTEMPTS) return null;
  const seconds = Math.max(FIRST_WAITS_SECONDS[attempt - 1] ?? Infinity, askedSeconds);
  return Math.min(seconds * SECOND_MS, HOUR_MS);
}
