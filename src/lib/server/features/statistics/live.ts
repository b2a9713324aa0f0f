import { LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { clientNetwork } from '$lib/domain/urls/hosts/address';
import { statistics } from '../../operations/statistics';
import { startPeriodicJob } from '../../platform/periodic-job';
import { knownLinkRole } from '../access/link-roles';
import { can, holdsAll, rightsOf } from '../access/permissions';
import { operation } from '../operation';
import { orUnavailable } from '../outage';
import type { Caller, Services, Uses } from '../services';
import { refreshed } from '../workspaces/sessions';
import type { Snapshot } from './link-watch';
import type { LiveStreams } from './live-streams';
import { openStatistics, statisticsRefusal, toStatistics } from './statistics';

const DELETED = failure('not_found', 'This link has been deleted.');

const ACCESS_ENDED = failure('wrong_token', 'The key, role or session that opened this has ended.', 'token');
/** So that the stream of a revoked key or an ended session ends within a second. */
const RECHECK_MS = 500;

/** Holds no queue: a reader that falls behind gets the newest statistics when it asks again. */
export interface LiveFeed {
  /** The statistics as JSON once they have changed, or why they end, or null after that and at shutdown. */
  next(): Promise<Result<string> | null>;
  /** Resolves when there will be no more statistics, whether or not anyone is reading. */
  ended: Promise<void>;
  close(): void;
}

function streamsAllowed({ config }: Uses<'config'>, caller: Caller): number {
  if (config.RATE_LIMITS === null || can(caller, 'skipLimits')) return Infinity;
  return Math.ceil(LIMITS.liveStreamsPerClient * config.RATE_LIMITS);
}

export const openLiveFeed = operation(
  statistics.routes.watchStatistics,
  async (services: Services & { live: LiveStreams }, caller, { code, input }) => {
    const opening = await openStatistics(services, caller, code, input);
    if (!opening.ok) return opening;
    const opened = opening.value;
    let reader = caller;
    let sent: Snapshot | null = null;
    let lastWord: Failure | null = null;
    let isOver = false;
    let wake = (): void => {};
    let announceEnd = (): void => {};
    const ended = new Promise<void>((resolve) => (announceEnd = resolve));

    function textOf({ statistics, texts }: Snapshot, link: Link): string {
      const role = knownLinkRole(reader, link);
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
      void recheck?.stop();
      leave();
      announceEnd();
      wake();
    }

    function onChange(): void {
      const link = watch.latest()?.link;
      const refusal = link ? statisticsRefusal(services, reader, link, knownLinkRole(reader, link)) : DELETED;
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

    const subscription = services.live.join(opened.link, {
      client: clientNetwork(caller.address),
      allowed: streamsAllowed(services, caller),
      onChange,
      onShutdown: end,
    });
    if (!subscription.ok) return subscription;
    const { watch, leave } = subscription.value;
    async function lookAtRoles(): Promise<void> {
      const now = await orUnavailable(refreshed(services, reader).then(success));
      if (!now.ok) return;
      const wasCut = !holdsAll(now.value, rightsOf(reader));
      reader = now.value;
      if (wasCut) end(ACCESS_ENDED);
      else if (watch.latest()) onChange();
    }
    const recheck =
      reader.memberships.length > 0 || reader.sessions
        ? startPeriodicJob(
            services.log,
            { name: 'Checking a stream’s roles', intervalMs: RECHECK_MS },
            lookAtRoles,
          )
        : undefined;

    try {
      await watch.check();
    } catch (error) {
      end();
      throw error;
    }
    onChange();
    return success<LiveFeed>({ next, ended, close: () => end() });
  },
);
