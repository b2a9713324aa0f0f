import type { Link } from '$lib/domain/links/link';
import type { HistoryView } from '$lib/domain/links/responses';
import { isoTime } from '$lib/domain/time';
import { readHistory } from '../../storage/links/read-links';
import type { Role } from '../access';
import type { Services } from '../services';

/** Only the owner sees more than the date of a destination that was never public. */
export async function historyOf({ store }: Services, link: Link, role: Role): Promise<HistoryView> {
  if (link.updatedAt === null) return [];
  return (await readHistory(store, link.code)).map((entry) => {
    const shown = entry.wasPublic || role === 'owner';
    return {
      url: shown ? entry.url : null,
      rules: shown ? [...entry.rules] : null,
      replacedAt: isoTime(entry.replacedAt),
    };
  });
}
