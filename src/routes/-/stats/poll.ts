import { readReply } from '$lib/ui/api-reply';
import type { Reason, Result } from '$lib/domain/result';
import type { Analytics } from '$lib/domain/statistics/analytics';
import { SECOND_MS } from '$lib/domain/time';

/** After these, asking again is of no use. */
export const FINAL: Reason[] = ['not_found', 'expired', 'token_required', 'wrong_token', 'forbidden'];

/** Half of the rate limit for statistics. */
const MIN_PAUSE_MS = 2 * SECOND_MS;
const RETRY_MS = 10 * SECOND_MS;

export interface Poll {
  /** Reads again, as soon as the pause after the last read is over. */
  again(): void;
  stop(): void;
}

/** Reads a period now, and whenever asked again. `onanswer` hears of each answer. A read that may yet succeed is repeated. */
export function pollPeriod(
  path: string,
  token: string | undefined,
  onanswer: (answer: Result<Analytics>) => void,
): Poll {
  const stopped = new AbortController();
  const init = { signal: stopped.signal, headers: token ? { authorization: `Bearer ${token}` } : undefined };
  let [isWanted, isBusy] = [false, false];
  let timer: ReturnType<typeof setTimeout> | undefined;

  async function read(): Promise<void> {
    [isWanted, isBusy] = [false, true];
    const startMs = performance.now();
    const answer = await readReply<Analytics>(fetch(path, init));
    if (stopped.signal.aborted) return;
    isWanted ||= !answer.ok && answer.reason !== 'invalid_input';
    // An answer that took long to add up is asked for less often.
    const pauseMs = answer.ok ? Math.max(MIN_PAUSE_MS, 5 * (performance.now() - startMs)) : RETRY_MS;
    timer = setTimeout(() => (isWanted ? read() : (isBusy = false)), pauseMs);
    onanswer(answer);
  }

  void read();
  return {
    again: () => void (isBusy ? (isWanted = true) : read()),
    stop() {
      stopped.abort();
      clearTimeout(timer);
    },
  };
}
