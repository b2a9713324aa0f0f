import { expect, it, onTestFinished } from 'vitest';
import { durabilityWarnings, redisInfo } from '$lib/server/storage/redis/info';
import { SLOT_COUNT, slotOf, tagOfSlot } from '$lib/server/storage/redis/slots';
import { openStore } from '$lib/server/storage/open-store';
import { expectWorkingRedis } from '../support/redis/smoke-test';
import { missing, shortenMany, startTraffic, totalClicks } from '../support/clients/traffic';
import { folderForTest, shrinkForTest } from '../support/for-test';
import { startCluster, type ClusterOptions } from '../support/redis/cluster';
import { expectFailover } from '../support/redis/failover';
import { DOCUMENTED_USER, tlsSettings } from '../support/redis/redis-access';
import { QUIET } from '../support/redis/store';
import { makeCertificate } from '../support/redis/tls';
import { failedStart } from '../support/server';

async function clusterForTest(options?: ClusterOptions) {
  const cluster = await startCluster(options);
  onTestFinished(cluster.stop);
  return { ...cluster, settings: { ...cluster.settings, ...DOCUMENTED_USER } };
}

const slotOfCode = (code: string) => slotOf(code.toLowerCase());

it('moves slots under load, to old nodes and a new one, and loses no click and no link', async () => {
  const cluster = await clusterForTest();
  const shrink = await shrinkForTest(cluster.settings);
  const codes = await shortenMany(shrink, 40);
  const newcomer = await cluster.addNode();
  const { seen, stop } = startTraffic(shrink, codes);
  await expect.poll(() => totalClicks(shrink, codes)).toBeGreaterThan(codes.length);

  const shared = ['shrink:index', 'shrink:{popular}'].map(slotOf);
  const slots = [...new Set([...codes.map(slotOfCode), ...shared])];
  for (const slot of slots) {
    await (await cluster.beginMove(slot, cluster.firstOwner(slot), newcomer)).finish();
  }
  for (const slot of slots) {
    await (await cluster.beginMove(slot, newcomer, cluster.primaries[slot % 3]!)).finish();
  }
  await stop();

  expect([[...seen.visitStatuses], [...seen.createStatuses]]).toEqual([[302], [201]]);
  await expect.poll(() => totalClicks(shrink, codes)).toBe(seen.visits);
  expect(
    await missing(
      shrink,
      seen.created.map(({ code }) => code),
    ),
  ).toEqual([]);
  expect(shrink.output()).not.toContain('refused');
  console.info(
    `Cluster, ${2 * slots.length} slot moves: ${seen.visits} redirects, all counted; ${seen.created.length} links made, none refused or lost; slowest answer ${seen.slowestMs} ms`,
  );
});

it('finds a link at every step of its slot’s move, and counts its clicks once the move ends', async () => {
  const cluster = await clusterForTest();
  const shrink = await shrinkForTest(cluster.settings);
  const { code, manageToken: token } = await shrink.shorten({ customAlias: 'menu' });
  await shrink.visit('/menu');
  await expect.poll(() => shrink.clicks(code)).toBe(1);
  const store = await openStore({ clusterUrls: [cluster.primaries[0].url] }, 'shrink', QUIET);
  onTestFinished(store.redis.close);

  const slot = slotOfCode(code);
  const move = await cluster.beginMove(slot, cluster.firstOwner(slot), await cluster.addNode());
  // The edit's script names keys that the link lacks, so Redis holds it back for as long as the move lasts.
  const edit = () => shrink.api('PATCH', '/api/v1/links/menu', { token, body: { title: 'Menu' } });
  let clicks = 1;
  do {
    const records = await store.redis.getMany(['menu', 'Menu', 'other'].map(store.keys.link));
    expect(records).toEqual([expect.stringContaining('example.com'), null, null]);
    expect((await shrink.visit('/menu')).status).toBe(302);
    clicks++;
    expect((await edit()).status).toBe(503);
  } while (await move.moveKeys(1));
  await move.finish();

  expect((await edit()).status).toBe(200);
  await expect.poll(() => shrink.clicks(code)).toBe(clicks);
});

it.each(['kill', 'freeze'] as const)('follows a failover under load: %s a primary', async (fault) => {
  const cluster = await clusterForTest({ nodeTimeoutMs: 2000 });
  await cluster.addReplica(cluster.primaries[0]);
  await expectFailover(`Cluster, ${fault}`, cluster.settings, cluster.primaries[0][fault]);
});

it('agrees with Redis on slots, and reads INFO from every primary', async () => {
  const { primaries } = await clusterForTest();
  for (const key of ['plain', 'a{b}c', 'a{}b{c}', '{{a}}', 'a{b', 'x:{café}Café', '{😀}', '']) {
    expect(slotOf(key)).toBe(await primaries[0].ask('CLUSTER', 'KEYSLOT', key));
  }
  const slots = Array.from({ length: SLOT_COUNT }, (_, slot) => slot);
  expect(slots.map((slot) => slotOf(`flush:{${tagOfSlot(slot)}}writer`))).toEqual(slots);

  for (const primary of primaries) await primary.ask('CONFIG', 'SET', 'maxmemory', 100_000_000);
  await primaries[1].ask('CONFIG', 'SET', 'maxmemory-policy', 'allkeys-lru');
  await primaries[2].ask('CONFIG', 'SET', 'appendonly', 'no');
  const store = await openStore({ clusterUrls: [primaries[0].url] }, 'shrink', QUIET);
  onTestFinished(store.redis.close);
  const info = await redisInfo(store.redis);
  expect(info.maxmemory).toBe('300000000');
  expect(durabilityWarnings(info)).toHaveLength(2);
  expect((await failedStart({ REDIS_URL: primaries[0].url })).output).toContain('Set REDIS_CLUSTER_URLS');
});

it('works over TLS as the manual’s user, from one living address', async () => {
  const certificate = await makeCertificate(folderForTest());
  const cluster = await clusterForTest({ certificate });
  const gone = await cluster.addNode();
  await gone.kill();
  const REDIS_CLUSTER_URLS = `${gone.publicUrl},${cluster.primaries[1].publicUrl}`;
  await expectWorkingRedis({ ...cluster.settings, ...tlsSettings(certificate), REDIS_CLUSTER_URLS });
});

it('reaches nodes that announce addresses under a certificate for the name in the setting', async () => {
  const certificate = await makeCertificate(folderForTest(), 'DNS:localhost');
  const cluster = await clusterForTest({ certificate });
  const settings = { ...cluster.settings, ...tlsSettings(certificate) };
  expect((await failedStart(settings)).output).toContain('does not match certificate');
  const REDIS_CLUSTER_URLS = cluster.primaries[0].publicUrl.replace('127.0.0.1', 'localhost');
  await expectWorkingRedis({ ...settings, REDIS_CLUSTER_URLS });
});

it('/readyz and the checks at start cover every primary', async () => {
  const { primaries, settings } = await clusterForTest();
  const shrink = await shrinkForTest(settings);
  for (const primary of primaries) {
    await primary.ask('CONFIG', 'SET', 'maxmemory', 1);
    expect((await shrink.visit('/readyz')).status).toBe(503);
    await primary.ask('CONFIG', 'SET', 'maxmemory', 0);
    expect((await shrink.visit('/readyz')).status).toBe(200);

    await primary.ask('ACL', 'SETUSER', 'shrink', '-publish');
    expect((await failedStart(settings)).output).toContain('cannot run PUBLISH');
    await primary.ask('ACL', 'SETUSER', 'shrink', '+publish');
  }
});
