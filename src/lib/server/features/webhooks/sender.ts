import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { LIMITS } from '$lib/domain/limits';
import { DAY_MS } from '$lib/domain/time';
import type { Message } from '$lib/domain/webhooks/webhook';
import { isOutage } from '../../platform/errors';
import { noteAttempt, queueMessage, takeMessages, type TakenMessage } from '../../storage/webhooks/queue';
import { readWebhook } from '../../storage/webhooks/webhooks';
import type { Uses } from '../services';
import { attempt, messageOf, newMessageId } from './attempt';
import { isTrusted, reviewWorkspace, switchOff } from './changes';

type Needs = Uses<'config' | 'clock' | 'log' | 'metrics' | 'store' | 'vault'>;

const STOP_TIMEOUT_MS = 1000;

export interface Sender {
  /** Resolves once Redis has the message. It is sent after that. */
  queue(webhookId: string, message: Message): Promise<void>;
  /** Sends what is due for a webhook. */
  wake(webhookId: string): void;
  /** What is not answered in a moment is broken off, and sent again when its lease ends. */
  stop(): Promise<void>;
}

/** One webhook's share of this process. Webhooks share no limit, so a slow one holds up no other. */
interface Progress {
  sending: number;
  isTaking: boolean;
  isWoken: boolean;
}

export function createSender(services: Needs): Sender {
  const { store, clock, log, metrics } = services;
  const progressById = new Map<string, Progress>();
  const running = new Set<Promise<void>>();
  const cutOff = new AbortController();
  setMaxListeners(0, cutOff.signal);
  let isStopped = false;

  function run(work: Promise<void>, then: () => void): void {
    const done = work
      .catch((error: unknown) => {
        if (!isOutage(error)) log.error({ err: error }, 'Sending to a webhook failed.');
      })
      .then(() => {
        running.delete(done);
        then();
      });
    running.add(done);
  }

  /** The webhook and its workspace are read anew, so that nothing goes where it no longer may. */
  async function deliver(webhookId: string, message: TakenMessage): Promise<void> {
    const webhook = await readWebhook(store, webhookId);
    if (webhook === null || webhook.off !== null) return;
    if (webhook.workspace !== null && !(await isTrusted(services, webhook.workspace)))
      return reviewWorkspace(services, webhook.workspace);
    const logged = await attempt(services, webhook, message, message.attempt, cutOff.signal);
    if (cutOff.signal.aborted) return;
    const failingSince = await noteAttempt(store, webhookId, message.entry, logged, clock());
    const { delivered, nextAttemptAt, status } = logged.delivery;
    if (delivered) return;
    if (nextAttemptAt === null) metrics.webhookDrops.gave_up++;
    if (status === 410) await switchOff(services, webhook, 'gone');
    else if (failingSince !== null && clock() - failingSince >= DAY_MS)
      await switchOff(services, webhook, 'failing');
  }

  async function take(webhookId: string, progress: Progress): Promise<void> {
    const room = LIMITS.webhookRequests - progress.sending;
    const { messages, hasClicksDue } = await takeMessages(store, webhookId, room, clock());
    progress.sending += messages.length;
    for (const message of messages) {
      run(deliver(webhookId, message), () => {
        progress.sending--;
        wake(webhookId);
      });
    }
    if (hasClicksDue)
      await queue(webhookId, messageOf(newMessageId(), 'links.clicked', clock(), { links: [] }));
  }

  function wake(webhookId: string): void {
    const progress = progressById.get(webhookId) ?? { sending: 0, isTaking: false, isWoken: false };
    progressById.set(webhookId, progress);
    progress.isWoken = progress.isTaking;
    if (isStopped || progress.isTaking || progress.sending >= LIMITS.webhookRequests) return;
    progress.isTaking = true;
    run(take(webhookId, progress), () => {
      progress.isTaking = false;
      if (progress.isWoken) wake(webhookId);
      else if (progress.sending === 0) progressById.delete(webhookId);
    });
  }

  async function queue(webhookId: string, message: Message): Promise<void> {
    const dropped = await queueMessage(store, webhookId, message, clock());
    metrics.webhookDrops.queue_full += dropped;
    wake(webhookId);
  }

  return {
    queue,
    wake,
    async stop() {
      isStopped = true;
      await Promise.race([Promise.all(running), sleep(STOP_TIMEOUT_MS, null, { ref: false })]);
      cutOff.abort();
      await Promise.all(running);
    },
  };
}
