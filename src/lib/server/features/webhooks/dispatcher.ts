// The work that webhooks cause in every process. It is loaded when the first one is on.
import { LIMITS } from '$lib/domain/limits';
import type { Happening } from '$lib/domain/webhooks/webhook';
import { isOutage } from '../../platform/errors';
import type { Tally } from '../../storage/visits/tally';
import { correctMarks } from '../../storage/webhooks/expiries';
import { dueWebhooks } from '../../storage/webhooks/queue';
import { newMessageId } from './attempt';
import { createClickSums } from './click-sums';
import { tellOfExpiries } from './expiries';
import type { Listeners, Needs } from './listeners';
import { messagesAbout, type Stamp } from './messages';
import { createSender } from './sender';

const TICK_MS = 1000;

export interface Dispatcher {
  announce(happening: Happening): Promise<void>;
  addClicks(tallies: Tally[]): void;
  stop(): Promise<void>;
}

export function startDispatcher(services: Needs, listeners: Listeners): Dispatcher {
  const { store, clock, log, metrics } = services;
  const sender = createSender(services);
  const clickSums = createClickSums(services, listeners);
  /** Changes that were made just before Redis went away. Their callers were told of an outage. */
  const held: [Stamp, Happening][] = [];
  const busy = new Map<unknown, Promise<void>>();
  let isStopped = false;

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

  async function followExpiries(): Promise<void> {
    while (!isStopped && listeners.some('link.ended') && (await tellOfExpiries(services, listeners, sender)));
  }

  /** No job waits for another, and none runs twice at once. */
  function start(job: () => Promise<void>): void {
    if (busy.has(job)) return;
    const done = job().catch((error: unknown) => {
      if (!isOutage(error)) log.error({ err: error }, 'Queueing for the webhooks failed.');
    });
    busy.set(
      job,
      done.then(() => void busy.delete(job)),
    );
  }

  const timer = setInterval(
    () => [queueHeld, clickSums.write, wakeDue, followExpiries].forEach(start),
    TICK_MS,
  );
  timer.unref();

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
    addClicks(tallies) {
      clickSums.add(tallies);
      start(clickSums.write);
    },
    async stop() {
      isStopped = true;
      clearInterval(timer);
      await Promise.all([sender.stop(), ...busy.values()]);
      [queueHeld, clickSums.write].forEach(start);
      await Promise.all(busy.values());
      if (held.length > 0) log.error(`Redis is away: ${held.length} events for webhooks are lost.`);
    },
  };
}
