// The work that webhooks cause in every process. It is loaded when the first one is on.
import { LIMITS } from '$lib/domain/limits';
import type { Happening } from '$lib/domain/webhooks/webhook';
import { isOutage } from '../../platform/errors';
import { startPeriodicJob, type PeriodicJob } from '../../platform/periodic-job';
import type { Counter } from '../../storage/visits/counter';
import { correctMarks } from '../../storage/webhooks/expiries';
import { dueWebhooks } from '../../storage/webhooks/queue';
import type { Uses } from '../services';
import { newMessageId } from './attempt';
import { createClickSums } from './click-sums';
import { tellOfExpiries } from './expiries';
import type { Listeners } from './listeners';
import { messagesAbout, type Stamp } from './messages';
import { createSender } from './sender';

export type Needs = Uses<
  'config' | 'clock' | 'log' | 'metrics' | 'store' | 'blocks' | 'domains' | 'clicks' | 'vault'
>;

const TICK_MS = 1000;

export interface Dispatcher {
  announce(happening: Happening): Promise<void>;
  addClicks(counters: Counter[]): void;
  stop(): Promise<void>;
}

export function startDispatcher(services: Needs, listeners: Listeners): Dispatcher {
  const { store, clock, log, metrics } = services;
  const sender = createSender(services);
  const clickSums = createClickSums(services, listeners);
  /** Changes that were made just before Redis went away. Their callers were told of an outage. */
  const held: [Stamp, Happening][] = [];

  async function queue(stamp: Stamp, happening: Happening): Promise<void> {
    const messages = await messagesAbout(services, listeners, stamp, happening);
    await Promise.all(messages.map((each) => sender.queue(...each)));
    // An extended link's mark would otherwise stay behind the cursor.
    if (happening.type !== 'link.updated' || !listeners.some('link.ended')) return;
    if (happening.link.expiresAt !== happening.before.expiresAt) await correctMarks(store, [happening.link]);
  }

  async function queueHeld(): Promise<void> {
    for (let first = held[0]; first; first = held[0]) {
      await queue(...first);
      held.shift();
    }
  }

  async function wakeDue(): Promise<void> {
    if (listeners.some()) for (const id of await dueWebhooks(store, clock())) sender.wake(id);
  }

  async function followExpiries(stopped: AbortSignal): Promise<void> {
    while (
      !stopped.aborted &&
      listeners.some('link.ended') &&
      (await tellOfExpiries(services, listeners, sender))
    );
  }

  // These are separate jobs, so that a slow one holds up no other.
  const start = (work: (stopped: AbortSignal) => Promise<void>): PeriodicJob =>
    startPeriodicJob(log, { name: 'Queueing for the webhooks', intervalMs: TICK_MS }, work);
  const heldJob = start(queueHeld);
  const clicksJob = start(clickSums.write);
  const jobs = [heldJob, clicksJob, start(wakeDue), start(followExpiries)];

  return {
    async announce(happening) {
      const stamp = { id: newMessageId(), at: clock() };
      try {
        await queue(stamp, happening);
      } catch (error) {
        if (isOutage(error) && held.length < LIMITS.webhookHeldEvents) held.push([stamp, happening]);
        else metrics.webhookDrops.not_queued++;
        throw error;
      }
    },
    addClicks(counters) {
      clickSums.add(counters);
      void clicksJob.trigger();
    },
    async stop() {
      await Promise.all([sender, ...jobs].map((each) => each.stop()));
      await Promise.all([heldJob.trigger(), clicksJob.trigger()]);
      if (held.length > 0) log.error(`Redis is away: ${held.length} events for webhooks are lost.`);
    },
  };
}
