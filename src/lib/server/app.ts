import { LRUCache } from 'lru-cache';
import { LIMITS } from '$lib/domain/limits';
import { createLimit } from './features/access/limit';
import { proxyAdvice } from './features/operating/findings';
import { startHousekeeping } from './features/operating/housekeeping';
import { migrate } from './features/operating/migrate';
import { createLiveStreams } from './features/statistics/live-streams';
import { createTrending } from './features/statistics/trending';
import { startBackups } from './features/transfer/automatic-backups';
import { watchForLostWrites } from './features/transfer/lost-writes';
import { startWebhooks } from './features/webhooks/start';
import { createClientReader } from './http/server/client';
import type { Answer, CachedReference, Web } from './http/server/web';
import { systemClock, type Clock } from './platform/clock';
import { loadDeviceNames } from './platform/devices';
import { openGeo } from './platform/geo';
import { startLocalRedis } from './platform/local-redis/supervisor';
import { createLog } from './platform/log';
import { createMetrics } from './platform/metrics';
import { createOutbound } from './platform/outbound';
import { loadAdminKey } from './platform/secrets/admin-key';
import { createPasswords } from './platform/secrets/passwords';
import { createVault } from './platform/secrets/vault';
import type { Config } from './platform/settings/config';
import { createTurns } from './platform/turns';
import { createVisitorReader } from './platform/visitors';
import type { PrimaryLink } from './platform/workers/primary-link';
import { createBlockList } from './storage/abuse/block-list';
import { createDomainList } from './storage/domains/domain-list';
import { createLinkCache } from './storage/links/link-cache';
import { openStore } from './storage/open-store';
import type { RedisTarget } from './storage/redis/connection';
import { redisTarget } from './storage/redis/target';
import { readManyTotals } from './storage/statistics/statistics';
import { isReady } from './storage/store';
import { createClickBuffer } from './storage/visits/click-buffer';

export interface App extends Web {
  /** Flushes the clicks, leaves Redis and stops the local one, in that order. */
  stop(): Promise<void>;
}

/** `primary` is given in a worker, which leaves the local Redis and the sum of the metrics to it. */
export async function startApp(
  config: Config,
  clock: Clock = systemClock,
  primary: PrimaryLink | null = null,
): Promise<App> {
  const log = createLog();
  const warnings: string[] = [];
  function warn(sentence: string): void {
    warnings.push(sentence);
    log.warn(sentence);
  }
  const undoSteps: (() => void | Promise<void>)[] = [];
  async function stop(): Promise<void> {
    for (const undo of undoSteps.splice(0).reverse()) await undo();
  }

  async function findRedis(): Promise<RedisTarget> {
    const named = redisTarget(config);
    if (named) return named;
    if (primary?.localRedisSocket) return { socketPath: primary.localRedisSocket };
    const local = await startLocalRedis(config, log);
    undoSteps.push(local.stop);
    return { socketPath: local.socketPath };
  }

  try {
    const store = await openStore(await findRedis(), config.REDIS_PREFIX, log);
    undoSteps.push(store.redis.close);
    undoSteps.push(await migrate({ config, clock, log, store }));
    const cache = await createLinkCache(store, clock);
    const blocks = await createBlockList(store, log);
    undoSteps.push(blocks.stop);
    const domains = await createDomainList(store, log, config);
    undoSteps.push(domains.stop);
    const adminKey = await loadAdminKey(config);
    const geo = openGeo(config.GEOIP_DB, log);
    const clicks = createClickBuffer(store, log, {
      secret: adminKey.derive('visitors'),
      zone: config.TIME_ZONE,
    });
    const trending = createTrending({ config, store, clock, log, clicks });
    const live = createLiveStreams({ store, cache, blocks, clock, log });
    const lostWrites = await watchForLostWrites({ config, clock, log, store });
    const backups = startBackups({ config, clock, log, store }, lostWrites.run);
    undoSteps.push(lostWrites.stop, trending.stop, clicks.stop, live.stop, backups.stop);
    const metrics = createMetrics({
      cache: cache.status,
      clicks: clicks.status,
      liveStreams: live.size,
      redisAnswers: () => isReady(store),
      backupAgeSeconds: backups.ageSeconds,
      allWorkers: primary?.scrape,
    });
    const vault = createVault(config, log);
    const webhooks = await startWebhooks({
      config,
      clock,
      log,
      metrics,
      store,
      blocks,
      domains,
      clicks,
      vault,
    });
    // It stops after the clicks, whose last flush it passes on.
    undoSteps.splice(undoSteps.indexOf(clicks.stop), 0, webhooks.stop);
    const app = {
      config,
      clock,
      log,
      store,
      cache,
      blocks,
      domains,
      clicks,
      metrics,
      webhooks,
      trending,
      queueForTrending: trending.queueForTrending,
      live,
      limit: createLimit({ config, adminKey, store }),
      passwords: createPasswords(),
      adminKey,
      vault,
      geo,
      visitors: createVisitorReader(geo, config.COUNT_DEVICES ? await loadDeviceNames() : undefined),
      outbound: createOutbound({ allowHosts: config.UNSHORTEN_ALLOW_HOSTS }),
      nextTurn: createTurns(),
      lastClicks: async (refs: string[]) =>
        (await readManyTotals(store, refs)).map((each) => each.lastClickedAt),
      imports: { admin: new Set<string>(), trusted: new Set<string>(), untrusted: new Set<string>() },
      warnings,
      clients: createClientReader(config.TRUST_PROXY, config.COUNTRY_HEADER, (peer) =>
        warn(proxyAdvice(config, peer)),
      ),
      notices: new LRUCache<string, Answer>({ max: LIMITS.cachedNotices }),
      noticesUnderPath: new LRUCache<string, Answer>({ max: LIMITS.cachedNotices }),
      brandImages: new LRUCache<string, Buffer>({
        maxSize: LIMITS.cachedBrandImageBytes,
        sizeCalculation: ({ length }) => length,
      }),
      references: new LRUCache<string, CachedReference>({ max: 16 }),
      stop,
    };
    undoSteps.push(startHousekeeping(app));
    return app;
  } catch (error) {
    await stop();
    throw error;
  }
}
