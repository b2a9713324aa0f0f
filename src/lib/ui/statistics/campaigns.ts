import type { Analytics } from '$lib/domain/statistics/analytics';

export type PlacedCampaign = Analytics['campaigns'][number] & { place?: string };

/** Both kinds as one list. A click can be of both, so they are not added up, and where they mix each names its place. */
export function allCampaigns({ campaigns, linkCampaigns }: Analytics): PlacedCampaign[] {
  if (campaigns.length === 0 || linkCampaigns.length === 0) return [...campaigns, ...linkCampaigns];
  return [
    ...linkCampaigns.map((row) => ({ ...row, place: 'in the destination' })),
    ...campaigns.map((row) => ({ ...row, place: 'in the short link' })),
  ].sort((one, other) => other.clicks - one.clicks);
}
