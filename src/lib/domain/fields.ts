import { z } from 'zod';
import { formatCount } from './limits';
import { LAST_INSTANT_MS } from './time';

export function wholeNumber(name: string, min: number, max: number): z.ZodInt {
  const error = `${name} must be a whole number from ${formatCount(min)} to ${formatCount(max)}.`;
  return z.int({ error }).min(min, { error }).max(max, { error });
}

/** A time with an offset. Without one, it would mean different instants to different people. */
export function instant(name: string): z.ZodISODateTime {
  const error = `${name} must be a date and time with an offset, such as 2030-01-01T12:00:00+03:00.`;
  return z.iso
    .datetime({ offset: true, error })
    .refine((text) => Date.parse(text) <= LAST_INSTANT_MS, { error });
}

/** Text on one line, measured in characters as a person counts them. */
export function line(name: string, min: number, max: number): z.ZodString {
  const range = min === 0 ? `at most ${max}` : `${min} to ${max}`;
  const fits = (text: string): boolean =>
    text.length <= 2 * max && [...text].length >= min && [...text].length <= max;
  return z
    .string()
    .refine(fits, { error: `${name} must have ${range} characters.` })
    .refine((text) => !/\p{Cc}/u.test(text), {
      error: `${name} cannot contain a line break or a control character.`,
    })
    .meta({ minLength: min, maxLength: max });
}

/** A time as it is stored and backed up. */
export const epochMs = z.int().min(0).max(LAST_INSTANT_MS);

/** In the query of a call that takes a code. The caller is told apart by it before any use case runs. */
export const domainOfCode = z
  .string()
  .optional()
  .describe('The link’s domain. Without it, the request’s own host decides.');
