import type { Analytics } from '$lib/domain/statistics/analytics';
import { asText, BYTE_ORDER_MARK, csvLines } from './links-csv';

/** The series and the lists as one table. Only a day and an hour have unique visitors. */
export function analyticsCsv({
  series,
  hours,
  links,
  sources,
  referrers,
  countries,
  campaigns,
  devices,
  destinations,
  ...totals
}: Analytics): string {
  const row = (kind: string, name: string, clicks: number, uniqueVisitors?: number): unknown[] => [
    kind,
    asText(name),
    clicks,
    uniqueVisitors,
  ];
  const period = `${totals.from}/${totals.to}`;
  return (
    BYTE_ORDER_MARK +
    csvLines([
      ['kind', 'name', 'clicks', 'unique_visitors'],
      row('total', period, totals.clicks, totals.uniqueVisitors),
      row('scans', period, totals.scans),
      row('bots', period, totals.botClicks),
      ...series.map(({ date, clicks, uniqueVisitors }) => row('day', date, clicks, uniqueVisitors)),
      ...(hours ?? []).map(({ hour, clicks, uniqueVisitors }) => row('hour', hour, clicks, uniqueVisitors)),
      ...links.map(({ code, domain, clicks }) =>
        row('link', domain === null ? code : `${domain}/${code}`, clicks),
      ),
      ...sources.map(({ source, clicks }) => row('source', source, clicks)),
      ...referrers.map(({ domain, clicks }) => row('referrer', domain, clicks)),
      ...countries.map(({ country, clicks }) => row('country', country, clicks)),
      ...campaigns.map(({ source, medium, campaign, clicks }) =>
        row('campaign', [source, medium, campaign].join(' / '), clicks),
      ),
      ...(destinations ?? []).map(({ url, clicks }) => row('destination', url, clicks)),
      ...(devices?.types ?? []).map(({ name, clicks }) => row('device', name, clicks)),
      ...(devices?.systems ?? []).map(({ name, clicks }) => row('system', name, clicks)),
      ...(devices?.browsers ?? []).map(({ name, clicks }) => row('browser', name, clicks)),
    ])
  );
}
