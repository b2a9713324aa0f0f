import { LIMITS } from '$lib/domain/limits';
import type { SavedLink } from '$lib/ui/links/saved-link';
import type { BatchItem, Statistics } from '$lib/domain/statistics/schema';
import { DAY_MS, isoDate } from '$lib/domain/time';
import { readReply } from '$lib/ui/api-reply';
import { queryFor } from '$lib/ui/links/link-paths';
import { sitePath } from '$lib/ui/site-path';

/** What the server says of a saved link. Without `clicks`, `trouble` says why there are none to show. */
export interface Status {
  clicks?: number;
  recent?: number[];
  trouble?: string;
  /** The owner may have changed it from another browser. */
  expiresAt?: string | null;
  state?: Statistics['state'];
}

const GONE = { trouble: 'This link is gone' };
const UNKNOWN = { trouble: 'Clicks could not be read' };

/** The server's day may be ahead of UTC's. */
function recentOf({ clicksByDay }: Statistics): number[] {
  const last = Math.max(Date.now(), Date.parse(clicksByDay[0]?.date ?? '') || 0);
  return Array.from({ length: LIMITS.recentDays }, (_, index) => {
    const day = isoDate(last - (LIMITS.recentDays - 1 - index) * DAY_MS);
    return clicksByDay.find(({ date }) => date === day)?.clicks ?? 0;
  });
}

function statusOf(link: SavedLink, item: BatchItem | undefined): Status {
  if (item === undefined) return UNKNOWN;
  if (item.success)
    return {
      clicks: item.data.clicks,
      recent: recentOf(item.data),
      expiresAt: item.data.expiresAt,
      state: item.data.state,
    };
  if (item.reason === 'wrong_token') return { trouble: `The saved token no longer opens /${link.code}` };
  if (item.reason === 'expired') return { trouble: 'This link has expired' };
  return item.reason === 'not_found' ? GONE : UNKNOWN;
}

type Report = (link: SavedLink, status: Status) => void;

/** Asks about the links, one domain and one batch after another, and reports each link once. */
export async function readStatuses(links: SavedLink[], report: Report): Promise<void> {
  for (const set of new Set(links.map(({ ownDomain }) => ownDomain))) {
    await readSet(
      set ?? null,
      links.filter(({ ownDomain }) => ownDomain === set),
      report,
    );
  }
}

async function readSet(ownDomain: string | null, links: SavedLink[], report: Report): Promise<void> {
  for (let start = 0; start < links.length; start += LIMITS.batchCodes) {
    const batch = links.slice(start, start + LIMITS.batchCodes);
    const body = JSON.stringify({
      codes: batch.map(({ code }) => code),
      tokens: Object.fromEntries(batch.map(({ code, manageToken }) => [code, manageToken])),
    });
    const read = await readReply<BatchItem[]>(
      fetch(sitePath('/api/v1/stats/batch') + queryFor(ownDomain), { method: 'POST', body }),
    );
    batch.forEach((link, index) => report(link, statusOf(link, read.ok ? read.value[index] : undefined)));
  }
}
