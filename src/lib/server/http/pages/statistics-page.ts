import type { RequestEvent } from '@sveltejs/kit';
import { success, type Failure } from '$lib/domain/result';
import type { Asked } from '$lib/domain/statistics/periods';
import type { StatisticsAnswer } from '$lib/domain/statistics/reading';
import { readAnalytics } from '../../features/statistics/analytics';
import { readStatistics } from '../../features/statistics/statistics';
import { noteRetry } from '../forms/form-action';

type Event = Pick<RequestEvent, 'locals' | 'setHeaders'>;

/** Reads a period of a link, or of what else `scope` names. Days that cannot be had give the default ones, and the reason. */
export async function readForPage(
  event: Event,
  scope: { code?: string; tag?: string; domain?: string; token?: string },
  asked: Asked,
): Promise<StatisticsAnswer> {
  const { app, caller } = event.locals;
  const { code, token } = scope;
  const analytics = await readAnalytics(app, caller, { input: { ...scope, ...asked } });
  if (!analytics.ok && (analytics.field === 'from' || analytics.field === 'to')) {
    return { ...(await readForPage(event, scope, { period: '30d' })), badRange: analytics };
  }
  const statistics =
    analytics.ok && code !== undefined
      ? await readStatistics(app, caller, { code, input: { token } })
      : success(undefined);
  if (analytics.ok && statistics.ok)
    return { reading: { asked, analytics: analytics.value, statistics: statistics.value }, token };
  const failure = (analytics.ok ? statistics : analytics) as Failure;
  noteRetry(event, failure);
  return { failure, token };
}
