// Each webhook's messages wait in a stream, which every process reads through one consumer group.
import { LIMITS } from '$lib/domain/limits';
import { SECOND_MS } from '$lib/domain/time';
import type { DeliveryView } from '$lib/domain/webhooks/schema';
import type { Message } from '$lib/domain/webhooks/webhook';
import { script } from '../redis/redis';
import type { Store } from '../store';
import addClicksSource from './add-clicks.lua?raw';
import noteAttemptSource from './note-attempt.lua?raw';
import queueMessageSource from './queue-message.lua?raw';
import takeMessagesSource from './take-messages.lua?raw';

const QUEUE_MESSAGE = script(queueMessageSource);
const TAKE_MESSAGES = script(takeMessagesSource);
const NOTE_ATTEMPT = script(noteAttemptSource);
const ADD_CLICKS = script(addClicksSource);

/** An attempt, and the calls to Redis around it. */
const LEASE_MS = (LIMITS.webhookSeconds + 5) * SECOND_MS;

/** Gives how many older messages it pushed out. */
export function queueMessage(
  { redis, keys }: Store,
  webhookId: string,
  { id, type, body }: Message,
  now: number,
): Promise<number> {
  const { queue, retries, state, clicks } = keys.webhook(webhookId);
  return redis.run(
    QUEUE_MESSAGE,
    [keys.webhooks, keys.webhooksDue, queue, retries, state, clicks],
    [webhookId, now, id, type, body, LIMITS.webhookQueue, LIMITS.webhookQueueBytes].map(String),
  );
}

export function dueWebhooks({ redis, keys }: Store, now: number): Promise<string[]> {
  return redis.command('ZRANGE', keys.webhooksDue, '-inf', String(now), 'BYSCORE');
}

export interface TakenMessage extends Message {
  /** Its place in the stream. */
  entry: string;
  attempt: number;
}

export async function takeMessages(
  { redis, keys }: Store,
  webhookId: string,
  count: number,
  now: number,
): Promise<{ messages: TakenMessage[]; hasClicksDue: boolean }> {
  const { queue, retries, state } = keys.webhook(webhookId);
  const [clicksDue, taken] = await redis.run<[number, [string, number, string, Message['type'], string][]]>(
    TAKE_MESSAGES,
    [keys.webhooksDue, queue, retries, state],
    [webhookId, now, now + LEASE_MS, count].map(String),
  );
  return {
    messages: taken.map(([entry, attempt, id, type, body]) => ({ entry, attempt, id, type, body })),
    hasClicksDue: clicksDue === 1,
  };
}

/** `body` is null where it was too large to keep. */
export interface LoggedAttempt {
  delivery: DeliveryView;
  body: string | null;
}

/** `entry` is null for an attempt by hand. Gives since when every attempt has failed, if they have. */
export async function noteAttempt(
  { redis, keys }: Store,
  webhookId: string,
  entry: string | null,
  logged: LoggedAttempt,
  now: number,
): Promise<number | null> {
  const { queue, retries, state, log } = keys.webhook(webhookId);
  const { delivered, nextAttemptAt } = logged.delivery;
  const since = await redis.run<string | null>(
    NOTE_ATTEMPT,
    [keys.webhooks, keys.webhooksDue, queue, retries, state, log],
    [
      webhookId,
      now,
      entry ?? '',
      delivered ? 'delivered' : 'failed',
      nextAttemptAt === null ? '' : Date.parse(nextAttemptAt),
      JSON.stringify(logged),
      LIMITS.webhookLog,
      LIMITS.webhookLogSeconds,
      now + LEASE_MS,
    ].map(String),
  );
  return since === null ? null : Number(since);
}

/** Newest first. */
export async function readAttempts({ redis, keys }: Store, webhookId: string): Promise<LoggedAttempt[]> {
  const lines = await redis.command<string[]>('LRANGE', keys.webhook(webhookId).log, '0', '-1');
  return lines.map((line) => JSON.parse(line) as LoggedAttempt);
}

export async function readBacklog(
  { redis, keys }: Store,
  webhookId: string,
): Promise<{ waiting: number; failingSince: number | null }> {
  const { queue, state } = keys.webhook(webhookId);
  const [waiting, since] = await Promise.all([
    redis.command<number>('XLEN', queue),
    redis.command<string | null>('HGET', state, 'failingSince'),
  ]);
  return { waiting, failingSince: since === null ? null : Number(since) };
}

export interface ClickBatch {
  id: string;
  webhookId: string;
  /** Each link as JSON, with its clicks. */
  sums: [link: string, clicks: number][];
}

/** A `writer` must repeat a batch until it is taken, before it sends another. Gives how many links found no room. */
export function addClicks(
  { redis, keys }: Store,
  writer: string,
  { id, webhookId, sums }: ClickBatch,
  now: number,
): Promise<number> {
  const { state, clicks } = keys.webhook(webhookId);
  const dueAt = now + LIMITS.webhookClickSeconds * SECOND_MS;
  return redis.run(
    ADD_CLICKS,
    [keys.webhooks, keys.webhooksDue, state, clicks, keys.flushMark('webhooks', writer)],
    [webhookId, id, dueAt, LIMITS.webhookClickedLinks, ...sums.flat()].map(String),
  );
}
