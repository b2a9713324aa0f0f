import { expect, it, onTestFinished } from 'vitest';
import { slotOf } from '$lib/server/storage/redis/slots';
import { addWebhook, eventsIn } from '../api/webhooks/hooks';
import { shrinkForTest } from '../support/for-test';
import { startReceiver } from '../support/receiver';
import { startCluster } from '../support/redis/cluster';
import { DOCUMENTED_USER } from '../support/redis/redis-access';

it('a change whose event cannot be queued is not acknowledged, and is sent once the shard is back', async () => {
  const [cluster, receiver] = await Promise.all([startCluster(), startReceiver()]);
  onTestFinished(async () => void (await Promise.all([cluster.stop(), receiver.stop()])));
  const shrink = await shrinkForTest({ ...cluster.settings, ...DOCUMENTED_USER, ...receiver.allowed });
  const hook = await addWebhook(shrink, receiver, { answer: 500 });
  await shrink.shorten({ customAlias: 'moved' });
  await hook.logged(1);

  // The queue moves, with the message that waits in it, to a node that holds nothing else.
  const [slot, shard] = [slotOf('webhooks'), await cluster.addNode()];
  await (await cluster.beginMove(slot, cluster.firstOwner(slot), shard)).finish();
  hook.answer(200);
  await shrink.clock.advance(60_000);
  await expect.poll(hook.view).toMatchObject({ waiting: 0 });

  shard.freeze();
  const body = { url: 'https://example.com/', customAlias: 'unsure' };
  const reply = await shrink.api('POST', '/api/v1/shorten', { body });
  expect([reply.status, (await shrink.visit('/unsure')).status]).toEqual([503, 302]);
  shard.thaw();
  await expect.poll(() => eventsIn(hook.got())).toContain('link.created unsure');
  expect(new Set(hook.got().map(({ id }) => id)).size).toBe(2);
});
