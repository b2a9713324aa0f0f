// What the admin page and `shrink doctor` tell the operator to change, a sentence or two for each.

import type { Domain } from '$lib/domain/domains/domain';
import { success, type Result } from '$lib/domain/result';
import { hashToken, tokenMatches } from '../../platform/secrets/tokens';
import type { Config } from '../../platform/settings/config';
import { environmentWarnings } from '../../platform/settings/environment-warnings';
import { allDomains } from '../../storage/domains/domains';
import { durabilityWarnings, redisInfo, type Info } from '../../storage/redis/info';
import { requireAdmin } from '../access';
import type { Caller, Uses } from '../services';
import { backupFindings } from '../transfer/automatic-backups';
import { keyRefusal } from '../webhooks/key-refusal';
import { secretFindings } from '../workspaces/old-secrets';

const NEARLY_FULL = 0.9;

export function proxyAdvice({ TRUST_PROXY }: Config, peer: string): string {
  const value = [...TRUST_PROXY, /^(127\.|::1$)/.test(peer) ? 'loopback' : peer].join(',');
  return `${peer} forwards requests and is not trusted, so its visitors share one rate limit and one country, and short links may say http://. If it is your proxy, set TRUST_PROXY=${value}`;
}

/** What is wrong right now, beside the settings that are warned of at start. */
function redisTroubles(info: Info): string[] {
  const checks: [boolean, string][] = [
    [!info.used_memory, 'Redis does not answer INFO, so its memory, eviction and persistence are unknown.'],
    [Number(info.evicted_keys) > 0, 'Redis has evicted keys since it started, so links may be lost.'],
    [
      Number(info.used_memory) > NEARLY_FULL * (Number(info.maxmemory) || Infinity),
      'Redis is nearly out of memory. Raise maxmemory, which for the local Redis is LOCAL_REDIS_MEMORY, or delete links.',
    ],
    [
      [info.aof_last_write_status, info.rdb_last_bgsave_status].includes('err'),
      'Redis failed at its last write to disk. Check the disk’s space and Redis’s log.',
    ],
  ];
  return checks.filter(([holds]) => holds).map(([, warning]) => warning);
}

function shadowedDomains({ ORIGIN, DOMAINS }: Config, domains: Domain[]): string[] {
  const mainHosts = [ORIGIN ?? '', ...DOMAINS].map((origin) => URL.parse(origin)?.host);
  return domains
    .filter(({ host }) => mainHosts.includes(host))
    .map(
      ({ host }) =>
        `${host} has links of its own, which are not served while ORIGIN or DOMAINS names it too.`,
    );
}

export async function listFindings(
  services: Uses<'config' | 'clock' | 'store' | 'warnings' | 'vault'>,
): Promise<string[]> {
  const info = await redisInfo(services.store.redis);
  const unsigned = await keyRefusal(services);
  return [
    ...redisTroubles(info),
    ...durabilityWarnings(info),
    ...environmentWarnings(),
    ...services.warnings,
    ...shadowedDomains(services.config, await allDomains(services.store)),
    ...(await backupFindings(services)),
    ...(await secretFindings(services)),
    ...(unsigned ? [unsigned.message] : []),
  ];
}

/** Opens the check-up and nothing else, so that the admin token need not cross a proxy that is in doubt. */
export function checkUpToken({ adminKey }: Uses<'adminKey'>): string {
  return adminKey.derive('check-up');
}

export async function checkUp(
  services: Uses<'config' | 'clock' | 'store' | 'warnings' | 'vault' | 'adminKey' | 'limit'>,
  caller: Caller,
): Promise<Result<string[]>> {
  const mayAsk = tokenMatches(caller.token ?? '', hashToken(checkUpToken(services)));
  return (mayAsk ? null : await requireAdmin(services, caller)) ?? success(await listFindings(services));
}
