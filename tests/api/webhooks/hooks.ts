import { expect } from 'vitest';
import { EVENTS } from '$lib/domain/webhooks/events';
import type { Received, Receiver } from '../../support/receiver';
import { ADMIN_TOKEN, type Shrink } from '../../support/server';

let paths = 0;

/** A webhook to a path of its own on the receiver. By default it is the server's, and hears of all but clicks. */
export async function addWebhook(
  shrink: Shrink,
  receiver: Receiver,
  {
    token = ADMIN_TOKEN,
    events = undefined as string[] | undefined,
    answer = 200 as Receiver['answers'][string],
  } = {},
) {
  const path = `/hook-${++paths}`;
  receiver.answers[path] = answer;
  const left = ['links.clicked', token !== ADMIN_TOKEN && 'link.reported'];
  const body = {
    url: receiver.origin + path,
    events: events ?? EVENTS.filter((type) => !left.includes(type)),
  };
  const made = await shrink.api('POST', '/api/v1/webhooks', { token, body });
  if (made.status !== 201) throw new Error(`Adding a webhook answered ${made.status}: ${made.text}`);
  const { id, secret } = made.body.data as { id: string; secret: string };
  const call = (method: string, rest = '', body?: unknown) =>
    shrink.api(method, `/api/v1/webhooks/${id}${rest}`, { token, body });
  const got = () => receiver.at(path);
  const deliveries = async () => (await call('GET', '/deliveries')).body.data;

  return {
    id,
    secret,
    url: body.url,
    call,
    got,
    deliveries,
    answer: (next: typeof answer) => void (receiver.answers[path] = next),
    view: async () =>
      (await shrink.api('GET', '/api/v1/webhooks', { token })).body.data.find(
        (each: { id: string }) => each.id === id,
      ),
    /** Waits until exactly so many have come. */
    async arrived(count: number): Promise<Received[]> {
      await expect.poll(() => got().length).toBe(count);
      return got();
    },
    /** Waits until Redis knows the outcome of so many attempts. */
    logged: (count: number) => expect.poll(deliveries).toHaveLength(count),
  };
}

export const eventsIn = (messages: Received[]) =>
  messages.map(({ type, data }) => [type, data.code].filter(Boolean).join(' ')).sort();

export async function dropped(shrink: Shrink, reason: string): Promise<number> {
  const { text } = await shrink.api('GET', '/metrics', { token: ADMIN_TOKEN });
  return Number(new RegExp(`shrink_webhook_dropped_total\\{reason="${reason}"\\} (\\d+)`).exec(text)![1]);
}
