import { DAY_MS, HOUR_MS, isoTime } from '$lib/domain/time';
import type { Rule } from '$lib/domain/rules/types';

export interface ReadyStart {
  name: string;
  /** What is left for the owner to do. */
  advice: string;
  rules: Rule[];
}

/** Common sets of rules for a link that leads to `url`. The destinations that only the owner knows are blank. */
export function readyStarts(url: string, now: number): ReadyStart[] {
  const nextWeek = isoTime(Math.ceil(now / HOUR_MS) * HOUR_MS + 7 * DAY_MS);
  return [
    {
      name: 'App stores',
      advice: 'Enter your App Store address for iOS, and your Google Play address for Android.',
      rules: [
        { when: { device: ['ios'] }, url: '' },
        { when: { device: ['android'] }, url: '' },
      ],
    },
    {
      name: 'Until a date, then elsewhere',
      advice: 'The link keeps its destination until the date. Enter where it leads from then on.',
      rules: [{ when: { after: nextWeek }, url: '' }],
    },
    {
      name: 'A/B test',
      advice: 'Enter the second page. A visitor stays on the same side for the day.',
      rules: [{ split: [url, ''].map((side) => ({ url: side, weight: 1 })) }],
    },
  ];
}
