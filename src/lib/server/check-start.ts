import { join } from 'node:path';
import { pino } from 'pino';
import { listFindings } from './features/operating/findings';
import { systemClock } from './platform/clock';
import { errorText } from './platform/errors';
import { openGeo } from './platform/geo';
import { isListening } from './platform/local-redis/folder';
import { startLocalRedis, type LocalRedis } from './platform/local-redis/supervisor';
import { createVault } from './platform/secrets/vault';
import type { Config } from './platform/settings/config';
import { openStore } from './storage/open-store';
import { redisTarget } from './storage/redis/target';
import type { Store } from './storage/store';

/** Goes through a start as far as the port, and gives what it would refuse or warn of. It harms no running server. */
export async function checkStart(config: Config): Promise<string[]> {
  const warnings: string[] = [];
  const log = pino(
    { level: 'warn' },
    { write: (line) => void warnings.push((JSON.parse(line) as { msg: string }).msg) },
  );
  let local: LocalRedis | undefined;
  let store: Store | undefined;
  try {
    openGeo(config.GEOIP_DB, log);
    let target = redisTarget(config);
    if (target === null) {
      const socketPath = join(config.DATA_DIR, 'redis', 'redis.sock');
      if (!(await isListening(socketPath))) local = await startLocalRedis(config, log);
      target = { socketPath: local?.socketPath ?? socketPath };
    }
    store = await openStore(target, config.REDIS_PREFIX, log);
    return await listFindings({
      vault: createVault(config, log),
      config,
      clock: systemClock,
      store,
      warnings,
    });
  } catch (error) {
    return [errorText(error), ...warnings];
  } finally {
    store?.redis.close();
    await local?.stop();
  }
}
