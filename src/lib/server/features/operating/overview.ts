import type { OwnerView } from '$lib/domain/links/responses';
import { success, type Result } from '$lib/domain/result';
import { countLinks } from '../../storage/links/lists/link-index';
import { countRanked, totalClicks } from '../../storage/links/lists/ranking';
import { startOf, stepFrom } from '../../storage/links/lists/walk-links';
import { durabilityWarnings, redisInfo } from '../../storage/redis/info';
import { requireAdmin } from '../access';
import { toOwnerView } from '../links/views';
import type { Caller, Uses } from '../services';

type Needs = Uses<'config' | 'clock' | 'store' | 'blocks' | 'limit'>;

const TOP_LINKS = 10;
const NEARLY_FULL = 0.9;

export interface Overview {
  links: number;
  clickedLinks: number;
  clicks: number;
  top: OwnerView[];
  /** Of the whole Redis. Null where it does not say, or has no limit. */
  memory: { usedBytes: number | null; maxBytes: number | null };
  warnings: string[];
}

/** What is wrong right now, beside the settings that are warned of at start. */
function troubles(info: Record<string, string>, { usedBytes, maxBytes }: Overview['memory']): string[] {
  const checks: [boolean, string][] = [
    [usedBytes === null, 'Redis does not answer INFO, so its memory, eviction and persistence are unknown.'],
    [Number(info.evicted_keys) > 0, 'Redis has evicted keys since it started, so links may be lost.'],
    [
      maxBytes !== null && (usedBytes ?? 0) > NEARLY_FULL * maxBytes,
      'Redis is nearly out of memory. Raise maxmemory, or delete links.',
    ],
    [
      [info.aof_last_write_status, info.rdb_last_bgsave_status].includes('err'),
      'Redis failed at its last write to disk. Check the disk’s space and Redis’s log.',
    ],
  ];
  return checks.filter(([holds]) => holds).map(([, warning]) => warning);
}

export async function readOverview(services: Needs, caller: Caller): Promise<Result<Overview>> {
  const { store } = services;
  const refusal = await requireAdmin(services, caller);
  if (refusal) return refusal;
  const [links, clickedLinks, clicks, { items }, info] = await Promise.all([
    countLinks(store),
    countRanked(store),
    totalClicks(store),
    stepFrom(store, 'clicks', startOf('clicks'), TOP_LINKS),
    redisInfo(store.redis),
  ]);
  const memory = { usedBytes: Number(info.used_memory) || null, maxBytes: Number(info.maxmemory) || null };
  return success({
    links,
    clickedLinks,
    clicks,
    top: items.map((item) => toOwnerView(services, caller, item.link, item.place.clicks)),
    memory,
    warnings: [...troubles(info, memory), ...durabilityWarnings(info)],
  });
}
