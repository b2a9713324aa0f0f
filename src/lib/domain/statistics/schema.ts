import { z } from 'zod';
import { domainOfCode } from '../fields';
import { LIMITS } from '../limits';
import { HIDDEN, ownerView, refusedItem } from '../links/responses';

const date = (name: string): z.ZodISODate =>
  z.iso.date({ error: `${name} must be a date such as 2030-01-31.` });

export const statisticsQuery = z.strictObject({
  domain: domainOfCode,
  from: date('from').optional().describe('The first day to count.'),
  to: date('to').optional().describe('The last day to count.'),
  token: z.string().optional().describe('A token, in place of the header.'),
});

export const exportQuery = statisticsQuery.extend({
  format: z.enum(['json', 'csv']).default('json').describe('The CSV has the columns date and clicks.'),
});

const batchSize = { error: `Give 1 to ${LIMITS.batchCodes} codes at once.` };

export const batchRequest = z.strictObject({
  codes: z
    .array(z.string())
    .min(1, batchSize)
    .max(LIMITS.batchCodes, batchSize)
    .describe('The links to read.'),
  tokens: z.record(z.string(), z.string()).nullish().describe('Tokens for private statistics, by code.'),
});

const clicks = z.int();
const sums = {
  clicks: clicks.describe('Visits by people.'),
  uniqueVisitors: z.int().describe('Distinct visitors of each day, summed. An estimate within about 1%.'),
  botClicks: z.int().describe('Visits by crawlers and chat previews, which count nowhere else.'),
};
const day = z.strictObject({ date: z.iso.date(), clicks });

export const statistics = ownerView
  .pick({ code: true, shortUrl: true, domain: true, createdAt: true, expiresAt: true, state: true })
  .extend({
    originalUrl: z.string().nullable().describe(HIDDEN),
    ...sums,
    clicksByDay: z.array(day).describe('The days with clicks, newest first.'),
    clicksByHour: z
      .array(z.strictObject({ hour: z.iso.datetime(), ...sums }))
      .describe('The last 48 hours, newest first.'),
    referrers: z
      .array(z.strictObject({ domain: z.string(), clicks }))
      .describe(
        'All-time. `direct` is a visit without a referrer, and `other` all that the list has no room for.',
      ),
    countries: z
      .array(z.strictObject({ country: z.string(), clicks }))
      .describe('All-time. ISO codes, or `unknown`.'),
    campaigns: z
      .array(
        z.strictObject({
          source: z.string().nullable(),
          medium: z.string().nullable(),
          campaign: z.string().nullable(),
          clicks,
        }),
      )
      .describe('All-time, from the UTM parameters of the short link itself.'),
    destinations: z
      .array(z.strictObject({ url: z.string(), clicks }))
      .nullable()
      .describe(`All-time, for a link with rules. ${HIDDEN}`),
    lastClicked: z.iso.datetime().nullable(),
  });
export type Statistics = z.infer<typeof statistics>;

export const statisticsExport = statistics.pick({ code: true, originalUrl: true }).extend({
  from: z.iso.date().nullable(),
  to: z.iso.date().nullable(),
  totalClicks: clicks,
  clicksByDay: z.array(day).describe('The days with clicks, oldest first.'),
});
export type StatisticsExport = z.infer<typeof statisticsExport>;

export const batchItem = z.discriminatedUnion('success', [
  z.strictObject({ code: z.string(), success: z.literal(true), data: statistics }),
  refusedItem.extend({ code: z.string() }),
]);
export type BatchItem = z.infer<typeof batchItem>;

export const trendingLink = z.strictObject({
  code: z.string().describe('The alias, or the generated code.'),
  shortUrl: z.string().describe('The short link.'),
  domain: ownerView.shape.domain,
  title: z.string().nullable().describe('The owner’s name for it.'),
  originalUrl: z.string().describe('The destination.'),
  score: z.number().describe('The unique visitors of the last 24 hours, less the more they came in bursts.'),
});
export type TrendingLink = z.infer<typeof trendingLink>;
