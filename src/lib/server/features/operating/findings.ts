// What the admin page and `shrink doctor` tell the operator to change, a sentence or two for each.

import { FALLBACK_WARNING, MAIN, type Domain } from '$lib/domain/domains/domain';
import type { CheckUpAnswer } from '$lib/domain/operating/check-up';
import { success } from '$lib/domain/result';
import { operating } from '../../operations/operating';
import type { Config } from '../../platform/settings/config';
import { environmentWarnings } from '../../platform/settings/environment-warnings';
import { allDomains } from '../../storage/domains/domains';
import { durabilityWarnings, redisInfo, type Info } from '../../storage/redis/info';
import { isMainOpen } from '../domains/serving';
import { operation } from '../operation';
import type { Uses } from '../services';
import { backupFindings } from '../transfer/automatic-backups';
import { lostWritesFindings } from '../transfer/lost-writes';
import { keyRefusal } from '../webhooks/key-refusal';
import { secretFindings } from '../workspaces/old-secrets';
import { LIMITS } from '$lib/domain/limits';

export function proxyAdvice({ TRUST_PROXY }: Config, peer: string): string {
  const value = [...TRUST_PROXY, /^(127\.|::1$)/.test(peer) ? 'loopback' : peer].join(',');
  return `${peer} forwards requests and is not trusted, so its visitors share one rate limit and one country, and short links may say http://. If it is your proxy, set TRUST_PROXY=${value}`;
}

/** What is wrong right now, beside the settings that are warned of at start. */
function redisTroubles(info: Info, isNearlyFull: boolean): string[] {
  const checks: [boolean, string][] = [
    [!info.used_memory, 'Redis does not answer INFO, so its memory, eviction and persistence are unknown.'],
    [Number(info.evicted_keys) > 0, 'Redis has evicted keys since it started, so links may be lost.'],
    [
      isNearlyFull,
      `Redis is nearly out of memory: more than ${LIMITS.strangersMemoryShare * 100}% is in use. Only the admin and trusted workspaces can add anything, and new referrers and campaigns count as “other”. Raise maxmemory, which for the local Redis is LOCAL_REDIS_MEMORY, or delete links.`,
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
  const domains = await allDomains(services.store);
  const unsigned = await keyRefusal(services);
  return [
    ...(await lostWritesFindings(services)),
    ...redisTroubles(info, await services.store.isNearlyFull()),
    ...durabilityWarnings(info),
    ...environmentWarnings(),
    ...services.warnings,
    ...shadowedDomains(services.config, domains),
    ...domains
      .filter(
        ({ fallbackToMain }) =>
          fallbackToMain &&
          isMainOpen(
            services,
            domains.find(({ host }) => host === MAIN),
          ),
      )
      .map(
        ({ host }) =>
          `${host} falls back to the main set. ${FALLBACK_WARNING} Close the main domain, or set CREATE_ACCESS.`,
      ),
    ...(await backupFindings(services)),
    ...(await secretFindings(services)),
    ...(unsigned ? [unsigned.message] : []),
  ];
}

/** `request` tells how the call came through the proxy, which only the HTTP server knows. */
export const checkUp = operation(
  operating.routes.checkUp,
  async (services, _, __, request: CheckUpAnswer['request']) =>
    success({ findings: await listFindings(services), request }),
);
