import { LIMITS } from '$lib/domain/limits';
import { success, type Result } from '$lib/domain/result';
import type { TrendingLink } from '$lib/domain/statistics/trending-schema';
import { mayTrend } from '$lib/domain/statistics/trending';
import { readLinks } from '../../storage/links/read-links';
import { limit } from '../limit';
import { shortUrlOf } from '../links/views';
import type { Caller, Services } from '../services';

/** Only the scores are cached. Each link is read now, so one that was just hidden does not show. */
export async function readTrending(services: Services, caller: Caller): Promise<Result<TrendingLink[]>> {
  const refusal = await limit(services, caller, 'stats');
  if (refusal) return refusal;
  // Twice as many as are shown, to fill the places of those that have dropped out.
  const ranked = (await services.ranking.read()).slice(0, 2 * LIMITS.trendingLinks);
  const codes = ranked.map(({ code }) => code);
  const links = await readLinks(services.store, codes);
  const shown = ranked.flatMap(({ code, linkId, score }, index) => {
    const link = links[index];
    if (link?.id !== linkId || !mayTrend(link, services.clock()) || services.blocks.stops(link)) return [];
    const shortUrl = shortUrlOf(services, caller, link);
    return { code, shortUrl, title: link.title, originalUrl: link.url, score: Number(score.toFixed(2)) };
  });
  return success(shown.slice(0, LIMITS.trendingLinks));
}
