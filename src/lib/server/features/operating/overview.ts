import type { OwnerView } from '$lib/domain/links/responses';
import { success, type Result } from '$lib/domain/result';
import { spanWords } from '$lib/domain/span-words';
import { countLinks } from '../../storage/links/lists/link-index';
import { countRanked, totalClicks } from '../../storage/links/lists/ranking';
import { ALL_LINKS, startOf, stepFrom } from '../../storage/links/lists/walk-links';
import { redisInfo } from '../../storage/redis/info';
import { readBackupState } from '../../storage/transfer/backup-state';
import { requireAdmin } from '../access';
import { toOwnerView } from '../links/views';
import type { Caller, Uses } from '../services';
import { listFindings } from './findings';

type Needs = Uses<'config' | 'clock' | 'store' | 'blocks' | 'domains' | 'limit' | 'warnings' | 'vault'>;

const TOP_LINKS = 10;

export interface Overview {
  links: number;
  clickedLinks: number;
  clicks: number;
  top: OwnerView[];
  /** Of the whole Redis. Null where it does not say, or has no limit. */
  memory: { usedBytes: number | null; maxBytes: number | null };
  warnings: string[];
  backups: { isOn: boolean; last: { age: string; path: string } | null };
}

export async function readOverview(services: Needs, caller: Caller): Promise<Result<Overview>> {
  const { store } = services;
  const refusal = await requireAdmin(services, caller);
  if (refusal) return refusal;
  const [links, clickedLinks, clicks, { items }, info, warnings, backups] = await Promise.all([
    countLinks(store),
    countRanked(store),
    totalClicks(store),
    stepFrom(store, ALL_LINKS, 'clicks', startOf('clicks'), TOP_LINKS),
    redisInfo(store.redis),
    listFindings(services),
    readBackupState(store),
  ]);
  const memory = { usedBytes: Number(info.used_memory) || null, maxBytes: Number(info.maxmemory) || null };
  return success({
    links,
    clickedLinks,
    clicks,
    top: items.map((item) => toOwnerView(services, caller, item.link, item.place.clicks)),
    memory,
    warnings,
    backups: {
      isOn: services.config.BACKUP_EVERY !== null,
      last: backups?.last
        ? { path: backups.last.path, age: spanWords(services.clock() - backups.last.at) }
        : null,
    },
  });
}
