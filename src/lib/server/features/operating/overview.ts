import type { OwnerView } from '$lib/domain/links/responses';
import { success } from '$lib/domain/result';
import { spanWords } from '$lib/domain/span-words';
import { countLinks } from '../../storage/links/lists/link-index';
import { countRanked, totalClicks } from '../../storage/links/lists/ranking';
import { ALL_LINKS, startOf, stepFrom } from '../../storage/links/lists/walk-links';
import { redisInfo } from '../../storage/redis/info';
import { readBackupState } from '../../storage/transfer/backup-state';
import { readMissing } from '../../storage/transfer/missing';
import { toOwnerView } from '../links/views';
import { operation } from '../operation';
import { listFindings } from './findings';

const TOP_LINKS = 10;

export interface Overview {
  links: number;
  clickedLinks: number;
  clicks: number;
  /** The codes that imports skipped and that still lead nowhere. */
  missing: number;
  top: OwnerView[];
  /** Of the whole Redis. Null where it does not say, or has no limit. */
  memory: { usedBytes: number | null; maxBytes: number | null };
  warnings: string[];
  backups: { isOn: boolean; last: { age: string; path: string } | null };
}

export const readOverview = operation({ permission: 'admin' }, async (services, caller) => {
  const { store } = services;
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
  return success<Overview>({
    links,
    clickedLinks,
    clicks,
    missing: (await readMissing(store, null)).total,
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
});
