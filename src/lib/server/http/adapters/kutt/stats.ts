import { json } from '@sveltejs/kit';
import { success } from '$lib/domain/result';
import type { Analytics } from '$lib/domain/statistics/analytics';
import { dateOfDay, dayIn, firstDayOf, monthOf } from '$lib/domain/statistics/calendar';
import { isoTime } from '$lib/domain/time';
import { locateUuid } from '../../../features/links/link-uuid';
import { openLink } from '../../../features/links/manage';
import { readAnalytics } from '../../../features/statistics/analytics';
import { zoneOf } from '../../../features/statistics/scope';
import { oneWithTotals } from '../../../features/statistics/totals';
import { toLink, type KuttHandler } from './links';

type Views = (figures: Analytics) => number[];

const byHour: Views = ({ hours }) => (hours ?? []).map(({ clicks }) => clicks);
const byDay: Views = ({ series }) => series.map(({ clicks }) => clicks);
const byMonth: Views = ({ series }) => {
  const months = new Map<string, number>();
  for (const { date, clicks } of series)
    months.set(date.slice(0, 7), (months.get(date.slice(0, 7)) ?? 0) + clicks);
  return [...months.values()];
};

function listsOf({ devices, countries, referrers }: Analytics): object {
  const entry = (name: string, value: number): object => ({ name: name.toLowerCase(), value });
  return {
    browser: devices?.browsers.map(({ name, clicks }) => entry(name, clicks)) ?? [],
    os: devices?.systems.map(({ name, clicks }) => entry(name, clicks)) ?? [],
    country: countries.map(({ country, clicks }) => entry(country, clicks)),
    referrer: referrers.map(({ domain, clicks }) => entry(domain.replaceAll('.', '[dot]'), clicks)),
  };
}

export const linkStats: KuttHandler = async (call) => {
  const { app } = call;
  const found = await locateUuid(app, call.caller, call.name);
  if (!found.ok) return found;
  const { caller, code } = found.value;
  const link = await openLink(app, caller, { code });
  if (!link.ok) return link;

  const today = dayIn(await zoneOf(app, link.value.workspace), app.clock());
  const periods: [name: string, firstDay: number, length: number, Views][] = [
    ['lastDay', today - 1, 24, byHour],
    ['lastWeek', today - 6, 7, byDay],
    ['lastMonth', today - 29, 30, byDay],
    ['lastYear', firstDayOf(monthOf(today) - 11), 12, byMonth],
  ];
  const answer: Record<string, unknown> = { updatedAt: isoTime(app.clock()) };
  for (const [name, firstDay, length, viewsOf] of periods) {
    const figures = await readAnalytics(app, caller, { input: { code, from: dateOfDay(firstDay) } });
    if (!figures.ok) return figures;
    const views = [...Array<number>(length).fill(0), ...viewsOf(figures.value)].slice(-length);
    answer[name] = { stats: listsOf(figures.value), views, total: views.reduce((sum, each) => sum + each) };
  }
  return success(json({ ...answer, ...toLink(call, await oneWithTotals(app, caller, link.value)) }));
};
