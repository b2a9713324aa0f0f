import { formatCount, LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { watchLink, type LinkWatch, type WatchServices } from './link-watch';

const RETRY_AFTER_SECONDS = 10;

interface Watcher {
  client: string;
  /** How many streams this client may hold. */
  allowed: number;
  onChange(): void;
  onShutdown(): void;
}

/** One open stream. Leaving twice does no harm. */
interface Subscription {
  watch: LinkWatch;
  leave(): void;
}

/** The open streams of this process. Those of one link share one watch. */
export interface LiveStreams {
  join(link: Link, watcher: Watcher): Result<Subscription>;
  size(): number;
  /** Ends every stream, and refuses new ones. */
  stop(): void;
}

function later(refusal: Failure): Failure {
  return { ...refusal, retryAfterSeconds: RETRY_AFTER_SECONDS };
}

export function createLiveStreams(
  services: WatchServices,
  maxStreams: number = LIMITS.liveStreams,
): LiveStreams {
  const watchers = new Set<Watcher>();
  const watches = new Map<string, LinkWatch>();
  let stopped = false;

  function refusal({ client, allowed }: Watcher): Failure | null {
    if (stopped) return failure('unavailable', 'The server is stopping. Try again in a moment.');
    if ([...watchers].filter((other) => other.client === client).length >= allowed) {
      return failure('rate_limited', `Too many live streams: the limit is ${allowed} at a time. Close one.`);
    }
    if (watchers.size < maxStreams) return null;
    const message = `The server has ${formatCount(maxStreams)} live streams open, which is its limit. Try again later.`;
    return failure('unavailable', message);
  }

  return {
    join(link, watcher) {
      const refused = refusal(watcher);
      if (refused) return later(refused);
      const watch = watches.get(link.id) ?? watchLink(services, link);
      watches.set(link.id, watch);
      watch.listeners.add(watcher.onChange);
      watchers.add(watcher);
      function leave(): void {
        if (!watchers.delete(watcher)) return;
        watch.listeners.delete(watcher.onChange);
        if (watch.listeners.size > 0) return;
        watch.stop();
        watches.delete(link.id);
      }
      return success({ watch, leave });
    },
    size: () => watchers.size,
    stop() {
      stopped = true;
      for (const watcher of watchers) watcher.onShutdown();
    },
  };
}
