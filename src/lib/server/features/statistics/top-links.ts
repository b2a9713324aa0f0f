import { LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import type { Analytics } from '$lib/domain/statistics/analytics';
import { campaignEntry, toCampaign } from '$lib/domain/statistics/sources';
import { addTo, ranked } from '$lib/domain/statistics/stored';
import { refOf } from '$lib/domain/urls/ref';
import type { PeriodSums } from '../../storage/statistics/period';
import { knownLinkRole, seesAll } from '../access/link-roles';
import { mayReport } from '../access/permissions';
import { isOpenToAll } from '../links/find-link';
import { domainOf } from '../links/views';
import type { Caller, Services } from '../services';
import { leadingLinks } from './leading-links';
import type { Scope } from './scope';

/** A protected link hides its destination from all but its members. A title is public only in the trending list. */
function shownOf(
  services: Services,
  caller: Caller,
  link: Link,
): Record<'title' | 'originalUrl', string | null> {
  if (seesAll(knownLinkRole(caller, link))) return { title: link.title, originalUrl: link.url };
  const isOpen = isOpenToAll(services, link, services.clock());
  const hasTitle = mayReport(caller, link.workspace, link.tags) || (isOpen && link.listed);
  return { title: hasTitle ? link.title : null, originalUrl: isOpen ? link.url : null };
}

function campaignsOf(links: Analytics['links']): Analytics['linkCampaigns'] {
  const campaigns = new Map<string, number>();
  for (const { originalUrl, clicks } of links) {
    const entry = campaignEntry(URL.parse(originalUrl ?? '')?.search ?? '');
    if (entry !== null) addTo(campaigns, entry, clicks);
  }
  return ranked(campaigns, LIMITS.topLinks).map(({ name, clicks }) => ({ ...toCampaign(name), clicks }));
}

export async function topLinks(
  services: Services,
  caller: Caller,
  scope: Scope,
  sums: PeriodSums,
): Promise<Pick<Analytics, 'links' | 'linkCampaigns'>> {
  const { links, clicks } = await leadingLinks(services, scope, sums);
  const top = links
    .map((link) => ({
      code: link.code,
      domain: domainOf(link),
      ...shownOf(services, caller, link),
      clicks: clicks.get(refOf(link)) ?? 0,
    }))
    .filter((link) => link.clicks > 0)
    .sort((one, other) => other.clicks - one.clicks)
    .slice(0, LIMITS.topLinks);
  return { links: top, linkCampaigns: campaignsOf(top) };
}
