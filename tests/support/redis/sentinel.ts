import { freePort, waitFor } from '../processes';
import { askRedis, startRedis, type TestRedis } from './redis';
import { DOCUMENTED_USER, documentedUser, tlsArguments } from './redis-access';
import type { Certificate } from './tls';

const NAME = 'links';
const DOWN_AFTER_MS = 1000;

/** A primary, a replica and three sentinels on loopback. `settings` enter them as the manual's ACL users. */
export async function startSentinels(certificate?: Certificate) {
  const started: TestRedis[] = [];
  const stop = async () => void (await Promise.all(started.map((redis) => redis.stop())));

  async function start(args: string[], sentinelConfig?: string) {
    const tlsPort = await freePort();
    const tls = certificate ? [...tlsArguments(certificate, tlsPort), '--tls-replication', 'yes'] : [];
    const redis = await startRedis([...args, ...tls], sentinelConfig);
    started.push(redis);
    return { ...redis, publicPort: String(certificate ? tlsPort : redis.port) };
  }

  try {
    const dataArguments = ['--repl-diskless-sync-delay', '0', '--user', ...documentedUser('secret')];
    const primary = await start(dataArguments);
    const replica = await start([...dataArguments, '--replicaof', '127.0.0.1', primary.publicPort]);
    await waitFor('the replica', async () =>
      (await askRedis<string>(primary.url, 'INFO', 'replication')).includes('state=online'),
    );
    const config = [
      `sentinel monitor ${NAME} 127.0.0.1 ${primary.publicPort} 2`,
      `sentinel down-after-milliseconds ${NAME} ${DOWN_AFTER_MS}`,
      `sentinel failover-timeout ${NAME} 3000`,
      `user ${documentedUser('sentinel-secret').join(' ')}`,
    ].join('\n');
    const sentinels = [await start([], config), await start([], config), await start([], config)] as const;
    for (const { url } of sentinels) {
      await waitFor('the sentinels to meet', async () =>
        (await askRedis<string>(url, 'INFO', 'sentinel')).includes('slaves=1,sentinels=3'),
      );
    }
    const scheme = certificate ? 'rediss' : 'redis';
    const urls = sentinels.map(
      ({ publicPort }) => `${scheme}://shrink:sentinel-secret@127.0.0.1:${publicPort}`,
    );
    const settings = { ...DOCUMENTED_USER, REDIS_SENTINEL_URLS: urls.join(','), REDIS_SENTINEL_NAME: NAME };
    return { primary, replica, sentinels, settings, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
