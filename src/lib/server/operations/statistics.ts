import { z } from 'zod';
import { formatCount, LIMITS } from '$lib/domain/limits';
import { analytics, analyticsQuery } from '$lib/domain/statistics/analytics';
import {
  batchItem,
  batchRequest,
  exportQuery,
  statistics as linkStatistics,
  statisticsExport,
  statisticsQuery,
  trendingLink,
} from '$lib/domain/statistics/schema';
import { type Route, subject } from './declaration';

const READING = {
  method: 'GET',
  permission: 'optionalToken',
  rate: 'stats',
  failures: ['not_found', 'expired', 'token_required'],
} as const satisfies Partial<Route>;

const PERIOD = {
  ...READING,
  permission: 'report',
  countsValidOnly: true,
  query: analyticsQuery,
  answers: { 200: { description: 'The period’s statistics.', data: analytics, media: ['text/csv'] } },
  example: { query: { code: 'menu' } },
} as const satisfies Partial<Route>;

export const statistics = subject({
  name: 'Statistics',
  description:
    'Statistics are public unless the link has `private_stats`. Then they need its `statsToken` or its manage token.',
  routes: {
    readAnalytics: {
      ...PERIOD,
      path: '/api/v1/analytics',
      summary: 'Read a period',
      description: `Every figure and list is for the period, of up to ${formatCount(LIMITS.periodDays)} days. Only one link with public statistics needs no key.`,
    },
    readAnalyticsFromPage: {
      ...PERIOD,
      path: '/-/analytics',
      summary: 'Read a period from the page',
      description: 'The same, which here also takes a browser’s session.',
    },
    downloadAnalytics: {
      ...PERIOD,
      method: 'POST',
      path: '/-/analytics',
      summary: 'Download a period from the page',
      description: 'The same for a form, whose `token` field keeps the token out of the address.',
      failures: ['not_found', 'expired', 'token_required', 'cross_site', 'too_large'],
    },
    readStatistics: {
      ...READING,
      path: '/api/v1/stats/{code}',
      summary: 'Read statistics',
      description:
        '`from` and `to` narrow the days, the hours and the three totals. The lists are all-time, and run from most to least.',
      query: statisticsQuery,
      answers: { 200: { description: 'The link’s statistics.', data: linkStatistics } },
    },
    exportStatistics: {
      ...READING,
      path: '/api/v1/stats/{code}/export',
      summary: 'Download the clicks by day',
      description: 'As JSON or CSV, oldest day first.',
      query: exportQuery,
      answers: { 200: { description: 'The file.', data: statisticsExport, media: ['text/csv'] } },
    },
    downloadStatistics: {
      ...READING,
      method: 'POST',
      path: '/-/stats/{code}/download',
      summary: 'Download the clicks by day from a form',
      description: 'The same file for a form, whose `token` field keeps the token out of the address.',
      query: exportQuery,
      answers: { 200: { description: 'The file.', data: statisticsExport, media: ['text/csv'] } },
      failures: ['not_found', 'expired', 'token_required', 'cross_site', 'too_large'],
    },
    readStatisticsFromPage: {
      ...READING,
      path: '/-/stats/{code}/figures',
      summary: 'Read from the statistics page',
      description: 'The statistics, which here also take the admin page’s session.',
      query: statisticsQuery,
      answers: { 200: { description: 'The link’s statistics.', data: linkStatistics } },
    },
    watchStatisticsFromPage: {
      ...READING,
      path: '/-/stats/{code}/figures/live',
      summary: 'Watch from the statistics page',
      description: 'The event stream, which here also takes the admin page’s session.',
      query: statisticsQuery,
      answers: { 200: { description: 'The stream.', media: ['text/event-stream'] } },
    },
    readStatisticsOfLinkNamedBatch: {
      ...READING,
      path: '/api/v1/stats/batch',
      summary: 'Read the statistics of the link “batch”',
      description: 'With GET, `batch` is a code like any other.',
      query: statisticsQuery,
      answers: { 200: { description: 'The link’s statistics.', data: linkStatistics } },
    },
    readStatisticsBatch: {
      method: 'POST',
      path: '/api/v1/stats/batch',
      summary: 'Read the statistics of several links',
      description: 'It counts as one call. A link that is unknown or private stops no other.',
      permission: 'optionalToken',
      rate: 'stats',
      body: batchRequest,
      answers: { 207: { description: 'A result for each code, in order.', data: z.array(batchItem) } },
      example: { body: { codes: ['menu'] } },
    },
    watchStatistics: {
      ...READING,
      path: '/api/v1/stats/{code}/live',
      summary: 'Watch statistics',
      description:
        'Server-sent events. The data of each unnamed event is the statistics, without the envelope: at once, and after each change. ' +
        'An event named `end`, with a failure as its data, says that the link is gone or that access has ended. After any other close, connect again. ' +
        `A process holds ${formatCount(LIMITS.liveStreams)} streams, and ${LIMITS.liveStreamsPerClient} for one client.`,
      query: statisticsQuery,
      answers: { 200: { description: 'The stream.', media: ['text/event-stream'] } },
    },
    readTrending: {
      method: 'GET',
      path: '/api/v1/trending',
      summary: 'List trending links',
      description: `Up to ${LIMITS.trendingLinks} \`listed\` links, by their unique visitors in the last 24 hours and by how evenly those came. The scores are at most 10 seconds old. A link that is protected, is not active or has private statistics never appears.`,
      permission: 'anyone',
      rate: 'stats',
      answers: { 200: { description: 'The links, highest score first.', data: z.array(trendingLink) } },
    },
  },
});
