import { z } from 'zod';
import { LIMITS } from '../limits';
import { namedWorkspace } from '../workspaces/schema';
import { PERIODS, type Period } from './periods';
import { statistics, statisticsQuery } from './schema';

export const analyticsQuery = statisticsQuery.extend({
  code: z
    .string()
    .optional()
    .describe('One link. Without it, all links that `tag`, `domain` and `workspace` leave.'),
  tag: z
    .string()
    .trim()
    .max(2 * LIMITS.tagLength, { error: `tag must have at most ${LIMITS.tagLength} characters.` })
    .optional()
    .describe('The links that have this tag now.'),
  domain: z.string().optional().describe('The links of this domain. With `code`, the link’s domain.'),
  workspace: namedWorkspace,
  period: z
    .enum(Object.keys(PERIODS) as Period[])
    .default('30d')
    .describe('How far back from `to`, where `from` is not given. `24h` is two days.'),
  from: statisticsQuery.shape.from.describe('The first day.'),
  to: statisticsQuery.shape.to.describe('The last day. By default today.'),
  format: z
    .enum(['json', 'csv'])
    .default('json')
    .describe('The CSV has the series and the lists as one table.'),
});
export type AnalyticsQuery = z.infer<typeof analyticsQuery>;

const { clicks, uniqueVisitors, botClicks, referrers, countries, campaigns } = statistics.shape;
const named = z.array(z.strictObject({ name: z.string(), clicks }));

export const analytics = z.strictObject({
  from: z.iso.date(),
  to: z.iso.date(),
  widened: z.boolean().describe('The period was widened to whole months, by which its older lists are kept.'),
  extended: z
    .boolean()
    .describe(
      'The period ends today, and took in the days under which another zone counted its latest clicks.',
    ),
  zone: z.string().describe('Where the days begin.'),
  today: z.iso.date().describe('The day that is still filling.'),
  listsFrom: z.iso
    .date()
    .describe('The first day that the lists cover. Earlier clicks are in the figures and the series alone.'),
  clicks: clicks.describe('Visits by people: the series plus `undatedClicks`.'),
  undatedClicks: z
    .int()
    .describe('Clicks that have no day, such as an import’s totals. 0 unless `period` is `all`.'),
  uniqueVisitors,
  botClicks,
  scans: z.int().describe('Those of the clicks that came through a QR code with the marker.'),
  previous: z.strictObject({ clicks, uniqueVisitors }).describe('As many days, just before.'),
  series: z
    .array(z.strictObject({ date: z.iso.date(), clicks, uniqueVisitors }))
    .describe('Every day, oldest first.'),
  hours: z
    .array(z.strictObject({ hour: z.iso.datetime(), clicks, uniqueVisitors }))
    .nullable()
    .describe(
      'Every hour so far, oldest first, for a period within the last 48 hours. Else null. Imported clicks have no hour.',
    ),
  links: z
    .array(
      z.strictObject({
        code: z.string(),
        domain: z.string().nullable(),
        title: z.string().nullable().describe('Null if it has none, or if the caller may not see it.'),
        originalUrl: z.string().nullable().describe('Null if the caller may not see it.'),
        clicks,
      }),
    )
    .describe(`The ${LIMITS.topLinks} with the most clicks, of those that still exist.`),
  sources: z
    .array(z.strictObject({ source: z.string(), clicks }))
    .describe('The referrers, with a service’s hosts and apps under its name.'),
  referrers: referrers.describe(
    '`direct` is a visit without a referrer, and `other` all that a list has no room for.',
  ),
  countries: countries.describe('ISO codes, or `unknown`.'),
  campaigns: campaigns.describe('From the UTM parameters of the short link itself.'),
  linkCampaigns: campaigns.describe(
    'The top links’ clicks, by the UTM parameters in the destinations that the caller may see.',
  ),
  devices: z
    .strictObject({ types: named, systems: named, browsers: named })
    .nullable()
    .describe('Null without COUNT_DEVICES.'),
  destinations: statistics.shape.destinations.describe(
    'For one link with rules, unless they are hidden from the caller. Else null or empty.',
  ),
  changes: z.array(z.iso.datetime()).describe('For one link: when its destination changed in the period.'),
});
export type Analytics = z.infer<typeof analytics>;
