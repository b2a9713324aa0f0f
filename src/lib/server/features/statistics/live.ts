import { LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { clientNetwork } from '$lib/domain/urls/address';
import type { Role } from '../access';
import type { Caller, Uses } from '../services';
import type { Snapshot } from './link-watch';
import type { LiveStreams } from './live-streams';
import { openStatistics, statisticsRefusal, toStatistics } from './statistics';

type Needs = Uses<'config' | 'clock' | 'store' | 'blocks' | 'domains' | 'limit' | 'adminKey' | 'nextTurn'>;

const DELETED = failure('not_found', 'This link has been deleted.');

/** Holds no queue: a reader that falls behind gets the newest statistics when it asks again. */
export interface LiveFeed {
  /** The statistics as JSON once they have changed, or why they end, or null after that and at shutdown. */
  next(): Promise<Result<string> | null>;
  /** Resolves when there will be no more statistics, whether or not anyone is reading. */
  ended: Promise<void>;
  close(): void;
}

function streamsAllowed({ config }: Uses<'config'>, caller: Caller): number {
  if (config.RATE_LIMITS === null || caller.admin) return Infinity;
  return Math.ceil(LIMITS.liveStreamsPerClient * config.RATE_LIMITS);
}

export async function openLiveFeed(
  services: Needs & { live: LiveStreams },
  caller: Caller,
  code: string,
  query: Record<string, string>,
): Promise<Result<LiveFeed>> {
  const opening = await openStatistics(services, caller, code, query);
  if (!opening.ok) return opening;
  const opened = opening.value;
  let sent: Snapshot | null = null;
  let lastWord: Failure | null = null;
  let isOver = false;
  let wake = (): void => {};
  let announceEnd = (): void => {};
  const ended = new Promise<void>((resolve) => (announceEnd = resolve));

  /** A statistics token stops serving when the link gets another. */
  function roleAt(link: Link): Role {
    const isOutdated = opened.role === 'reader' && link.statsTokenHash !== opened.link.statsTokenHash;
    return isOutdated ? 'visitor' : opened.role;
  }

  function textOf({ statistics, texts }: Snapshot, link: Link): string {
    const role = roleAt(link);
    const view = JSON.stringify([role, opened.range, caller.origin]);
    const text =
      texts.get(view) ??
      JSON.stringify(toStatistics(services, caller, { ...opened, link, role }, statistics));
    texts.set(view, text);
    return text;
  }

  function end(reason: Failure | null = null): void {
    if (isOver) return;
    isOver = true;
    lastWord = reason;
    leave();
    announceEnd();
    wake();
  }

  function onChange(): void {
    const link = watch.latest()?.link;
    const refusal = link ? statisticsRefusal(link, roleAt(link), services.clock()) : DELETED;
    if (refusal) end(refusal);
    else wake();
  }

  async function next(): Promise<Result<string> | null> {
    while (!isOver && watch.latest() === sent) await new Promise<void>((resolve) => (wake = resolve));
    // One watcher at a time, so that a crowd of them does not hold up the redirects.
    await services.nextTurn();
    sent = watch.latest();
    if (!isOver && sent?.link) return success(textOf(sent, sent.link));
    const reason = lastWord;
    lastWord = null;
    return reason;
  }

  const seat = services.live.join(opened.link, {
    client: clientNetwork(caller.address),
    allowed: streamsAllowed(services, caller),
    onChange,
    onShutdown: end,
  });
  if (!seat.ok) return seat;
  const { watch, leave } = seat.value;
  try {
    await watch.check();
  } catch (error) {
    end();
    throw error;
  }
  onChange();
  return success({ next, ended, close: () => end() });
}
