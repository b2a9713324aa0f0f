// Asks what became of a destination, hop by hop, each through the guard against private addresses.
import { causeOfArrival, causeOfFault, causeOfStatus, type Finding } from '$lib/domain/checks/verdict';
import { LIMITS } from '$lib/domain/limits';
import { isPermanent } from '$lib/domain/links/link';
import { SECOND_MS } from '$lib/domain/time';
import { findBlock } from '$lib/domain/urls/hosts/blocked-hosts';
import { pageTitle } from '../../formats/page-title';
import type { HostQueue } from '../../platform/host-queue';
import { ask, isBlockedUrl, type Fault } from '../../platform/outbound';
import type { Uses } from '../services';

const HEADERS = {
  'user-agent': 'Mozilla/5.0 (compatible; ShrinkBot; checks whether a linked page still exists)',
  accept: 'text/html,*/*;q=0.8',
  // A Shrink counts no click for a preview.
  'x-purpose': 'preview',
};

type Hop =
  | { status: number; location?: string; title: string | null; wantsRetry: boolean; setsCookie: boolean }
  | Fault
  | null;

type Inspection = Finding & { title: string | null };

export interface Inspector {
  inspect(url: string): Promise<Inspection>;
  /** Whether nearly every host has failed to answer, which points at this server's own network. */
  seemsOffline(): boolean;
}

const MIN_HOSTS = 5;
const OFFLINE_SHARE = 0.9;

function withoutFragment({ origin, pathname, search }: URL): string {
  return origin + pathname + search;
}

/** For one check. It asks once about an address that several links share, and twice before it calls one broken. */
export function createInspector(
  { config, blocks }: Uses<'config' | 'blocks'>,
  queue: HostQueue,
  signal: AbortSignal,
  readsTitles: boolean,
): Inspector {
  const allowHosts = config.CHECK_ALLOW_HOSTS;
  const tries = [new Map<string, Promise<Hop>>(), new Map<string, Promise<Hop>>()] as const;
  const hasAnswered = new Map<string, boolean>();

  async function request(url: URL): Promise<NonNullable<Hop>> {
    const [deadlineMs, answerBytes] = [LIMITS.checkSeconds * SECOND_MS, readsTitles ? LIMITS.checkBytes : 0];
    const answer = await ask(url, { allowHosts, headers: HEADERS, deadlineMs, answerBytes, signal });
    signal.throwIfAborted();
    if ('fault' in answer) {
      if (answer.fault !== 'blocked') hasAnswered.set(url.host, hasAnswered.get(url.host) ?? false);
      return answer;
    }
    hasAnswered.set(url.host, true);
    const { status, location, start, contentType, retryAfterSeconds, setsCookie } = answer;
    if (retryAfterSeconds) queue.pause(url.host, retryAfterSeconds);
    const title = status < 300 && start.length > 0 ? pageTitle(start, contentType) : null;
    return {
      status,
      location,
      title,
      setsCookie,
      wantsRetry: status >= 400 && retryAfterSeconds !== undefined,
    };
  }

  function hop(url: URL, known: Map<string, Promise<Hop>>): Promise<Hop> | Hop {
    if (isBlockedUrl(url, allowHosts) || findBlock(blocks.domains(), url.hostname) !== null)
      return { fault: 'blocked' };
    const answer = known.get(withoutFragment(url)) ?? queue.run(url.host, signal, () => request(url));
    known.set(withoutFragment(url), answer);
    return answer;
  }

  async function follow(
    url: string,
    known: Map<string, Promise<Hop>>,
  ): Promise<Inspection & { wantsRetry?: boolean }> {
    const [start, seen] = [new URL(url), new Set<string>()];
    const base = { url, status: null, movedTo: null, title: null };
    for (let here = start, permanent = true, needsCookies = false; ;) {
      seen.add(withoutFragment(here));
      const answer = await hop(here, known);
      if (answer === null) return { ...base, state: 'unknown', reason: 'rate_limited' };
      if ('fault' in answer)
        return answer.fault === 'blocked'
          ? { ...base, state: 'unknown', reason: 'private_address' }
          : { ...base, ...causeOfFault(answer.code) };
      const { status, location, title, wantsRetry } = answer;
      if (status >= 200 && status < 300) {
        const cause = causeOfArrival(start, here, permanent);
        return {
          ...base,
          ...cause,
          status,
          movedTo: cause.state === 'moved' ? here.href : null,
          title: cause.reason ? null : title,
        };
      }
      const next = status >= 300 && status < 400 && location ? URL.parse(location, here.href) : null;
      if (next === null || next.href.length > LIMITS.urlLength)
        return { ...base, ...causeOfStatus(status), status, wantsRetry };
      // A loop that sets a cookie may end in a browser.
      needsCookies ||= answer.setsCookie;
      if (seen.has(withoutFragment(next)) || seen.size > LIMITS.checkRedirects)
        return { ...base, state: needsCookies ? 'unknown' : 'broken', reason: 'loop', status };
      next.hash ||= here.hash;
      [here, permanent] = [next, permanent && isPermanent(status)];
    }
  }

  return {
    async inspect(url) {
      const first = await follow(url, tries[0]);
      const { wantsRetry, ...found } =
        first.state === 'broken' || first.wantsRetry ? await follow(url, tries[1]) : first;
      // An answer that is broken only at the second try has not been so twice.
      return found.state === 'broken' && first.state !== 'broken' ? { ...found, state: 'unknown' } : found;
    },
    seemsOffline() {
      const silent = [...hasAnswered.values()].filter((answered) => !answered).length;
      return hasAnswered.size >= MIN_HOSTS && silent >= OFFLINE_SHARE * hasAnswered.size;
    },
  };
}
