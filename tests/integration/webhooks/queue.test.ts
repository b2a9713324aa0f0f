import { expect, it, onTestFinished } from 'vitest';
import { LIMITS } from '$lib/domain/limits';
import { DAY_MS, HOUR_MS } from '$lib/domain/time';
import { retryDelayMs } from '$lib/domain/webhooks/retries';
import { ask } from '$lib/server/platform/outbound';
import { addClicks, queueMessage, readBacklog, takeMessages } from '$lib/server/storage/webhooks/queue';
import { putWebhook } from '$lib/server/storage/webhooks/webhooks';
import { startReceiver } from '../../support/receiver';
import { storeForTest } from '../../support/redis/store';

const ID = 'webhook00001';

/** Nothing here sends, so the webhook needs no address. */
async function storeWithWebhook() {
  const store = await storeForTest();
  const texts = { id: ID, url: '', sealed: '', origin: '' };
  await putWebhook(store, ID, null, {
    ...texts,
    workspace: null,
    events: [],
    createdAt: 0,
    endsFrom: 0,
    off: null,
  });
  return store;
}

it.each([
  ['count', LIMITS.webhookQueue, '{}'],
  ['size', 16, 'x'.repeat(LIMITS.webhookQueueBytes / 16)],
])('the queue is bounded in %s, and drops the oldest, taken or not', async (_, fitting, body) => {
  const store = await storeWithWebhook();
  const queue = (id: number) => queueMessage(store, ID, { id: String(id), type: 'link.created', body }, 0);
  const step = fitting > 100 ? 500 : 1;
  for (let first = 0; first < fitting; first += step)
    await Promise.all(Array.from({ length: step }, (_, at) => queue(first + at)));
  await takeMessages(store, ID, 1, 0);
  expect([await queue(-1), await queue(-2)]).toEqual([1, 1]);
  expect((await readBacklog(store, ID)).waiting).toBe(fitting);
  expect((await takeMessages(store, ID, 1, DAY_MS)).messages[0]!.id).toBe('2');
});

it('a batch of clicks that is sent again counts once, and its message is made once, when it is due', async () => {
  const store = await storeWithWebhook();
  for (const id of ['a', 'a', 'b'])
    await addClicks(store, 'writer', { id, webhookId: ID, sums: [['{"code":"%1[]"}', 2]] }, 0);
  for (const now of [9999, 10_000, 10_001])
    await queueMessage(store, ID, { id: String(now), type: 'links.clicked', body: '{"links":[]}' }, now);
  expect((await takeMessages(store, ID, 4, 10_001)).messages).toMatchObject([
    { id: '10000', body: '{"links":[{"code":"%1[]","clicks":4}]}' },
  ]);
});

it('retries begin within seconds, and end just after a day', () => {
  const waits = Array.from({ length: 100 }, (_, at) => retryDelayMs(at + 1)).filter((wait) => wait !== null);
  expect(waits[0]).toBe(2000);
  expect(waits.reduce((sum, wait) => sum + wait)).toSatisfy((sum) => sum > DAY_MS && sum < DAY_MS + HOUR_MS);
  expect(retryDelayMs(1, 1e9)).toBe(HOUR_MS);
  expect([0, 0.5, 1].map((random) => retryDelayMs(4, 0, random))).toEqual([60_000, 63_000, 66_000]);
});

it('a post ends at its deadline, and is refused a name that resolves to a private address', async () => {
  const receiver = await startReceiver();
  onTestFinished(receiver.stop);
  Object.assign(receiver.answers, { '/mute': 'hang' });
  receiver.answers['/endless'] = (response) => response.write('so far');
  const allowHosts = [receiver.allowed.WEBHOOK_ALLOW_HOSTS];
  const options = { allowHosts, headers: {}, body: '{}', deadlineMs: 500, answerBytes: 100 };
  expect(await ask(new URL('/mute', receiver.origin), options)).toEqual({ fault: 'timeout' });
  expect(await ask(new URL('/endless', receiver.origin), options)).toMatchObject({
    status: 200,
    start: Buffer.from('so far'),
  });

  const named = new URL('/named', receiver.origin.replace('127.0.0.1', 'receiver.example'));
  const resolve = async () => [{ address: '127.0.0.1', family: 4 }];
  expect(await ask(named, { ...options, resolve })).toEqual({ fault: 'blocked' });
  expect(receiver.at('/named')).toEqual([]);
});
