import type { Link } from '$lib/domain/links/link';
import { campaignEntry } from '$lib/domain/statistics/sources';
import { NO_COUNTRY } from '$lib/domain/statistics/stored';
import { isScan } from '$lib/domain/urls/destinations/query';
import type { Visit } from '$lib/domain/visits/visit';
import type { Uses } from '../services';

/** Counts a click that was sent to `url`, whoever made it. */
export function countClick(
  { clicks, visitors }: Uses<'clicks' | 'visitors'>,
  link: Link,
  visit: Visit,
  url: string,
  now: number,
  agent = visitors.agent(visit),
): void {
  clicks.add(link, now, {
    address: visit.address,
    agent: agent.digest,
    referrer: visitors.referrer(visit).entry,
    country: visitors.country(visit) ?? NO_COUNTRY,
    campaign: campaignEntry(visit.query),
    destination: link.rules.length > 0 ? url : null,
    device: agent.names,
    isScan: isScan(visit.query),
  });
}

/** Counts a redirect: a person's as a click, a bot's apart, and a prefetch not at all. */
export function countRedirect(
  services: Uses<'clicks' | 'visitors'>,
  link: Link,
  visit: Visit,
  url: string,
  now: number,
): void {
  if (visit.speculative) return services.clicks.skip();
  const agent = services.visitors.agent(visit);
  if (agent.isBot) services.clicks.addBot(link, now);
  else countClick(services, link, visit, url, now, agent);
}
