import { addUp, OTHER, type DaySums, type StoredStatistics } from './stored';

/** Statistics that join a sum. Without `lists`, those of all time are just the dated ones. */
export type Past = Omit<StoredStatistics, 'lists'> & Partial<Pick<StoredStatistics, 'lists'>>;

/** What statistics have gained since they had the days `earlier`. The new clicks of such a day count as `other`. */
export function statisticsSince(statistics: StoredStatistics, earlier: DaySums[]): Past {
  if (earlier.length === 0) return statistics;
  const held = new Map(earlier.map((day) => [day.date, day]));
  const heldMonths = new Set(earlier.map(({ date }) => date.slice(0, 7)));
  const days = statistics.days.map((day) => {
    const gain = (name: Exclude<keyof DaySums, 'date'>): number =>
      Math.max(0, (day[name] ?? 0) - (held.get(day.date)?.[name] ?? 0));
    const [clicks, uniqueVisitors] = [gain('clicks'), gain('uniqueVisitors')];
    return { date: day.date, clicks, uniqueVisitors, botClicks: gain('botClicks'), scans: gain('scans') };
  });
  const isNew = (date: string): boolean => !held.has(date) && !heldMonths.has(date);
  const newLists = (statistics.dated ?? []).filter(({ date }) => isNew(date));
  const listed = new Set(newLists.map(({ date }) => date));
  const others = days
    .filter(({ date, clicks }) => clicks > 0 && !listed.has(date) && !listed.has(date.slice(0, 7)))
    .flatMap(({ date, clicks }) =>
      (['referrers', 'countries'] as const).map((list) => ({
        date,
        list,
        entries: [{ name: OTHER, clicks }],
      })),
    );
  return {
    totals: { ...addUp(days), lastClickedAt: statistics.totals.lastClickedAt },
    days,
    hours: statistics.hours.filter(({ hour, date = hour.slice(0, 10) }) => isNew(date)),
    dated: [...newLists, ...others],
  };
}
