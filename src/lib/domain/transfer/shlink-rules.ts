// Shlink's redirect rules, as its clients send them and as a pull reads them. A rule's conditions must all hold.
import { z } from 'zod';
import type { Conditions } from '../rules/types';

const condition = z.object({
  type: z.string(),
  matchKey: z.string().nullish(),
  matchValue: z.string().nullish(),
});
export type ShlinkCondition = z.infer<typeof condition>;

export const shlinkRules = z.object({
  redirectRules: z.array(z.object({ longUrl: z.string(), conditions: z.array(condition) })),
});
export type ShlinkRules = z.infer<typeof shlinkRules>;

/** Converts a Shlink condition without validating it. Returns null for a type that Shrink does not have. */
export function fromShlink({
  type,
  matchKey,
  matchValue,
}: ShlinkCondition): [keyof Conditions, unknown] | null {
  const [name, value] = [matchKey ?? '', matchValue ?? ''];
  const types: Record<string, [keyof Conditions, unknown]> = {
    device: ['device', [value]],
    language: ['language', [value.replaceAll('_', '-')]],
    'geolocation-country-code': ['country', [value]],
    'query-param': ['query', { name, equals: value }],
    'any-value-query-param': ['query', { name }],
    'valueless-query-param': ['query', { name, equals: '' }],
    'before-date': ['before', value],
    'after-date': ['after', value],
  };
  return Object.hasOwn(types, type) ? (types[type] ?? null) : null;
}
