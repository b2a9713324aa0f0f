import { formatAmount } from './limits';
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from './time';

/** Rounds a span to the largest unit of which it has at least two: 36 hours, 14 days. */
export function roundSpan(ms: number): [count: number, unit: string] {
  const units = [
    [DAY_MS, 'day'],
    [HOUR_MS, 'hour'],
    [MINUTE_MS, 'minute'],
  ] as const;
  const [unitMs, name] = units.find(([unit]) => ms >= 2 * unit) ?? [SECOND_MS, 'second'];
  return [Math.round(ms / unitMs), name];
}

export function spanWords(ms: number): string {
  return formatAmount(...roundSpan(ms));
}
