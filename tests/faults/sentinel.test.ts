import { expect, it, onTestFinished } from 'vitest';
import { expectFailover } from '../support/redis/failover';
import { folderForTest, shrinkForTest } from '../support/for-test';
import { askRedis } from '../support/redis/redis';
import { tlsSettings } from '../support/redis/redis-access';
import { startSentinels } from '../support/redis/sentinel';
import { failedStart } from '../support/server';
import { makeCertificate, type Certificate } from '../support/redis/tls';
import { expectWorkingRedis } from '../support/redis/smoke-test';

async function sentinelsForTest(certificate?: Certificate) {
  const group = await startSentinels(certificate);
  onTestFinished(group.stop);
  return group;
}

it.each(['kill', 'freeze'] as const)('follows a failover under load: %s the primary', async (fault) => {
  const { settings, primary } = await sentinelsForTest();
  await expectFailover(`Sentinel, ${fault}`, settings, primary[fault]);
});

it('leaves a primary that was replaced although it still takes writes', async () => {
  const { settings, replica, sentinels } = await sentinelsForTest();
  const shrink = await shrinkForTest(settings);
  const failOver = () => askRedis(sentinels[0].url, 'SENTINEL', 'FAILOVER', settings.REDIS_SENTINEL_NAME);
  await expect.poll(failOver).toBe('OK');
  await expect.poll(shrink.output).toContain(`new primary: 127.0.0.1:${replica.port}`);
  await expect.poll(async () => (await shrink.visit('/readyz')).status).toBe(200);
  const { code } = await shrink.shorten({ customAlias: 'after' });
  expect(await askRedis(replica.url, 'EXISTS', `shrink:l:{${code}}`)).toBe(1);
});

it('starts with one sentinel, works on with none, and never takes a replica for the primary', async () => {
  const { settings, primary, replica, sentinels } = await sentinelsForTest();
  await Promise.all([sentinels[0].kill(), sentinels[1].kill()]);
  const shrink = await shrinkForTest(settings);
  await sentinels[2].kill();
  expect((await shrink.visit(`/${(await shrink.shorten()).code}`)).status).toBe(302);

  await askRedis(replica.url, 'REPLICAOF', 'NO', 'ONE');
  await askRedis(primary.url, 'REPLICAOF', '127.0.0.1', String(replica.port));
  await expect.poll(async () => (await shrink.visit('/unknown')).status).toBe(503);
});

it('works over TLS, and names the setting that is wrong', async () => {
  const certificate = await makeCertificate(folderForTest());
  const group = await sentinelsForTest(certificate);
  const settings = { ...group.settings, ...tlsSettings(certificate) };
  await expectWorkingRedis(settings);

  const refusal = async (wrong: object) => (await failedStart({ ...settings, ...wrong })).output;
  expect(await refusal({ REDIS_SENTINEL_NAME: 'other' })).toMatch(/No such master.*REDIS_SENTINEL_NAME/);
  expect(await refusal({ REDIS_PASSWORD: 'wrong' })).toMatch(
    new RegExp(
      `primary at 127.0.0.1:${group.primary.publicPort},.*WRONGPASS.*Check REDIS_USERNAME and REDIS_PASSWORD\\.`,
    ),
  );
  const REDIS_SENTINEL_URLS = settings.REDIS_SENTINEL_URLS.replaceAll('sentinel-secret', 'wrong');
  expect(await refusal({ REDIS_SENTINEL_URLS })).toMatch(/sentinels refuse.*REDIS_SENTINEL_URLS/);
  expect((await failedStart({ REDIS_URL: group.sentinels[0].url })).output).toContain('names a sentinel');
});
