import type { RequestEvent } from '@sveltejs/kit';
import { firstDay, periodOf, type StatisticsAnswer } from '$lib/domain/statistics/periods';
import { readStatistics } from '../../features/statistics/statistics';
import { noteRetry } from './form-action';

/** Reads the statistics of the period that the page's address names. */
export async function readForPage(
  { locals: { app, caller }, params, url, setHeaders }: RequestEvent<{ code: string }>,
  token?: string,
): Promise<StatisticsAnswer> {
  const period = periodOf(url);
  const read = await readStatistics(app, caller, params.code, { from: firstDay(period, app.clock()), token });
  if (!read.ok) noteRetry({ setHeaders }, read);
  return read.ok ? { reading: { period, statistics: read.value }, token } : { failure: read, token };
}
