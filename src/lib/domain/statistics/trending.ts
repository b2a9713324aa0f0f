import { isPublic, type Link } from '../links/link';

const TRENDING_HOURS = 24;

/**
 * From the new unique visitors of each hour, newest first. Visitors spread evenly over the day score their
 * number, and the same visitors within one hour a 24th of it.
 */
export function trendingScore(visitorsByHour: readonly number[]): number {
  const roots = visitorsByHour.slice(0, TRENDING_HOURS).map((visitors) => Math.sqrt(Math.max(visitors, 0)));
  return roots.reduce((sum, root) => sum + root, 0) ** 2 / TRENDING_HOURS;
}

/** Private statistics rule a link out, since its score, or only its place, tells how many visitors it has. */
export function mayTrend(link: Link, now: number): boolean {
  return link.listed && link.statsTokenHash === null && isPublic(link, now);
}
