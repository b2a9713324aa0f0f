// One request to a receiver, signed as the Standard Webhooks specification says.
import { createHmac, randomBytes } from 'node:crypto';
import { LIMITS } from '$lib/domain/limits';
import { isoTime, SECOND_MS } from '$lib/domain/time';
import { retryDelayMs } from '$lib/domain/webhooks/retries';
import type { Message, Webhook } from '$lib/domain/webhooks/webhook';
import { ask, type Answer, type Fault } from '../../platform/outbound';
import { randomCode } from '../../platform/secrets/tokens';
import type { Cipher } from '../../platform/secrets/vault';
import type { LoggedAttempt } from '../../storage/webhooks/queue';
import type { Uses } from '../services';

type Needs = Uses<'config' | 'clock' | 'metrics' | 'vault'>;

const PURPOSE = 'webhook';
const SECRET_PREFIX = 'whsec_';

const FAULTS: Record<Fault['fault'], string> = {
  blocked: 'The address is private, and WEBHOOK_ALLOW_HOSTS does not name it.',
  timeout: `The receiver did not answer within ${LIMITS.webhookSeconds} seconds.`,
  unreachable: 'The receiver could not be reached.',
};

export function newSecret(cipher: Cipher): { secret: string; sealed: string } {
  const key = randomBytes(32).toString('base64');
  return { secret: SECRET_PREFIX + key, sealed: cipher.seal(PURPOSE, key) };
}

export function newMessageId(): string {
  return `msg_${randomCode(24)}`;
}

export function messageOf(id: string, type: Message['type'], at: number, data: object): Message {
  return { id, type, body: JSON.stringify({ type, timestamp: isoTime(at), data }) };
}

/** The receiver's answer, or a sentence that says why there is none. */
async function send(
  { config, clock, vault }: Needs,
  webhook: Webhook,
  { id, body }: Message,
  signal?: AbortSignal,
): Promise<Answer | string> {
  const cipher = await vault.open();
  if (!cipher.ok) return cipher.message;
  const timestamp = String(Math.floor(clock() / SECOND_MS));
  const { sealed, former } = webhook;
  const signatures: string[] = [];
  for (const each of former && former.until > clock() ? [sealed, former.sealed] : [sealed]) {
    const key = cipher.value.unseal(PURPOSE, each);
    if (!key.ok) return key.message;
    const hmac = createHmac('sha256', Buffer.from(key.value, 'base64'));
    signatures.push(`v1,${hmac.update(`${id}.${timestamp}.${body}`).digest('base64')}`);
  }
  const answer = await ask(new URL(webhook.url), {
    allowHosts: config.WEBHOOK_ALLOW_HOSTS,
    deadlineMs: LIMITS.webhookSeconds * SECOND_MS,
    answerBytes: LIMITS.webhookAnswerBytes,
    signal,
    body,
    headers: {
      'user-agent': 'Shrink-Webhooks',
      'content-type': 'application/json',
      'webhook-id': id,
      'webhook-timestamp': timestamp,
      'webhook-signature': signatures.join(' '),
    },
  });
  if ('status' in answer) return answer;
  return answer.code ? FAULTS[answer.fault].replace(/\.$/, ` (${answer.code}).`) : FAULTS[answer.fault];
}

function errorOf({ status }: Answer): string | null {
  if (status >= 200 && status < 300) return null;
  const advice = status >= 300 && status < 400 ? ' Redirects are not followed: give the final address.' : '';
  return `The receiver answered ${status}.${advice}`;
}

/** `number` counts a queued message's attempts from 1. One without it is sent by hand, and has no retry. */
export async function attempt(
  services: Needs,
  webhook: Webhook,
  message: Message,
  number: number | null = null,
  signal?: AbortSignal,
): Promise<LoggedAttempt> {
  const [at, startedAtMs] = [services.clock(), performance.now()];
  const outcome = await send(services, webhook, message, signal);
  const [answer, error] = typeof outcome === 'string' ? [null, outcome] : [outcome, errorOf(outcome)];
  services.metrics.webhookAttempts[error === null ? 'delivered' : 'failed']++;
  const isLast = error === null || number === null || answer?.status === 410;
  const delayMs = isLast ? null : retryDelayMs(number, answer?.retryAfterSeconds, Math.random());
  const canResend = Buffer.byteLength(message.body) <= LIMITS.webhookKeptBytes;
  return {
    body: canResend ? message.body : null,
    delivery: {
      id: randomCode(12),
      messageId: message.id,
      at: isoTime(at),
      event: message.type,
      attempt: number,
      delivered: error === null,
      status: answer?.status ?? null,
      answer: answer?.start.toString() ?? '',
      error,
      durationMs: Math.round(performance.now() - startedAtMs),
      nextAttemptAt: delayMs === null ? null : isoTime(services.clock() + delayMs),
      canResend,
    },
  };
}
