import type { Analytics } from '$lib/domain/statistics/analytics';
import { zonedTime } from '$lib/domain/time';
import { asText, BYTE_ORDER_MARK } from '$lib/domain/spreadsheet';
import { csvLines } from './links-csv';

/** The series and the lists as one table. Only a day and an hour have unique visitors. */
export function analyticsCsv({
  series,
  hours,
  links,
  sources,
  referrers,
  countries,
  campaigns,
  linkCampaigns,
  devices,
  destinations,
  ...totals
}: Analytics): string {
  const row = (kind: string, name: string, clicks?: number, uniqueVisitors?: number): unknown[] => [
    kind,
    asText(name),
    clicks,
    uniqueVisitors,
  ];
  const campaignRows = (kind: string, list: Analytics['campaigns']): unknown[][] =>
    list.map(({ source, medium, campaign, clicks }) =>
      row(kind, [source, medium, campaign].join(' / '), clicks),
    );
  const period = `${totals.from}/${totals.to}`;
  return (
    BYTE_ORDER_MARK +
    csvLines([
      ['kind', 'name', 'clicks', 'unique_visitors'],
      row('total', period, totals.clicks, totals.uniqueVisitors),
      ...(totals.undatedClicks > 0 ? [row('undated', period, totals.undatedClicks)] : []),
      row('scans', period, totals.scans),
      row('bots', period, totals.botClicks),
      row('zone', totals.zone),
      ...series.map(({ date, clicks, uniqueVisitors }) => row('day', date, clicks, uniqueVisitors)),
      ...(hours ?? []).map(({ hour, clicks, uniqueVisitors }) =>
        row('hour', zonedTime(totals.zone, Date.parse(hour)), clicks, uniqueVisitors),
      ),
      ...links.flatMap(({ code, domain, title, originalUrl, clicks }) => [
        row('link', domain === null ? code : `${domain}/${code}`, clicks),
        ...(title ? [row('link_title', title)] : []),
        ...(originalUrl ? [row('link_destination', originalUrl)] : []),
      ]),
      ...sources.map(({ source, clicks }) => row('source', source, clicks)),
      ...referrers.map(({ domain, clicks }) => row('referrer', domain, clicks)),
      ...countries.map(({ country, clicks }) => row('country', country, clicks)),
      ...campaignRows('campaign', campaigns),
      ...campaignRows('link_campaign', linkCampaigns),
      ...(destinations ?? []).map(({ url, clicks }) => row('destination', url, clicks)),
      ...(devices?.types ?? []).map(({ name, clicks }) => row('device', name, clicks)),
      ...(devices?.systems ?? []).map(({ name, clicks }) => row('system', name, clicks)),
      ...(devices?.browsers ?? []).map(({ name, clicks }) => row('browser', name, clicks)),
    ])
  );
}
