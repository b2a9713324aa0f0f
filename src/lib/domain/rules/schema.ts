import { z } from 'zod';
import { parseDomainName } from '../urls/hosts/domain-name';
import { LIMITS } from '../limits';
import { isCountry } from './country';
import { DEVICES, WEEKDAYS } from './types';
import { isTimeZone } from '../time';
import { instant, line, wholeNumber } from '../fields';

/** Headers that carry a credential or the visitor's address. A rule could read them out, a guess at a time. */
const SECRET_HEADER =
  /cookie|auth|token|secret|session|credential|passw|jwt|cert|signature|key|forward|client|remote|^via$|(^|-)ip(v[46])?(-|$)|address|^x-(envoy|original|real)-/i;

function anyOf<T extends z.ZodType>(item: T, description: string): z.ZodOptional<z.ZodArray<T>> {
  const error = `Give 1 to ${LIMITS.conditionItems} values.`;
  return z
    .array(item)
    .min(1, { error })
    .max(LIMITS.conditionItems, { error })
    .optional()
    .describe(description);
}

const clockError = { error: 'A time of day is HH:MM, such as 06:30.' };

const conditions = z.strictObject({
  after: instant('“after”').optional().describe('From this time on.'),
  before: instant('“before”').optional().describe('Until this time.'),
  time: z
    .strictObject({
      from: z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, clockError),
      to: z.string().regex(/^(([01]\d|2[0-3]):[0-5]\d|24:00)$/, clockError),
    })
    .refine(({ from, to }) => from !== to, {
      error: 'The window starts when it ends. Give two different times.',
      path: ['to'],
    })
    .optional()
    .describe('A time of day, with `from` included and `to` not. It may pass midnight.'),
  weekday: anyOf(z.enum(WEEKDAYS), 'Any of these days.'),
  zone: z
    .string()
    .refine(isTimeZone, { error: 'The zone must be an IANA time zone, such as Europe/Berlin.' })
    .optional()
    .describe('The IANA zone of `time` and `weekday`. UTC by default.'),
  device: anyOf(z.enum(DEVICES), 'Any of these systems or kinds of device.'),
  language: anyOf(
    z.string().regex(/^[a-zA-Z]{2,3}(-[a-zA-Z0-9]{1,8}){0,4}$/, {
      error: 'A language is a tag such as de or pt-BR.',
    }),
    'Any of these tags, against the visitor’s most preferred language. `de` matches `de-AT`.',
  ),
  country: anyOf(
    z.string().refine((code) => isCountry(code.toUpperCase()), {
      error: 'A country is a two-letter ISO code, such as DE or GB.',
    }),
    'Any of these ISO codes.',
  ),
  referrer: anyOf(
    z.string().refine((typed) => parseDomainName(typed) !== null, {
      error: 'A referrer is a domain without a path, such as example.com.',
    }),
    'Any of these domains, or their subdomains.',
  ),
  header: z
    .strictObject({
      name: z
        .string()
        .regex(/^[\w-]{1,64}$/, { error: 'A header’s name has 1 to 64 letters, digits and hyphens.' })
        .refine((name) => !SECRET_HEADER.test(name), {
          error: 'Rules cannot read cookies, credentials or forwarding headers.',
        }),
      contains: line('The text', 1, LIMITS.conditionLength),
    })
    .optional()
    .describe('The header holds this text, in any letter case.'),
  query: z
    .strictObject({
      name: line('The parameter’s name', 1, LIMITS.conditionLength),
      equals: line('The value', 0, LIMITS.conditionLength).optional(),
    })
    .optional()
    .describe('The short link’s query has this parameter, with exactly this value if one is given.'),
});

const splitSize = { error: `A split has 2 to ${LIMITS.splitParts} parts.` };

const rule = z.strictObject({
  when: conditions.optional().describe('All of these must hold. A split may go without.'),
  url: z.string().optional().describe('Where the rule leads.'),
  split: z
    .array(z.strictObject({ url: z.string(), weight: wholeNumber('A weight', 1, LIMITS.splitWeight) }))
    .min(2, splitSize)
    .max(LIMITS.splitParts, splitSize)
    .optional()
    .describe('In place of `url`: destinations that share the visitors by weight.'),
});

export const rules = z
  .array(rule)
  .max(LIMITS.rules, { error: `A link can have at most ${LIMITS.rules} rules.` });
