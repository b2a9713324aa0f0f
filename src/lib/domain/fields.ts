import { z } from 'zod';
import { phrase } from './languages/wording';

import { LAST_INSTANT_MS } from './time';

export function wholeNumber(name: string, min: number, max: number): z.ZodInt {
  const error = phrase('{subject} must be a whole number from {min} to {max}.', { subject: name, min, max });
  return z.int({ error }).min(min, { error }).max(max, { error });
}

/** A time with an offset. Without one, it would mean different instants to different people. */
export function instant(name: string): z.ZodISODateTime {
  const error = phrase('{subject} must be a date and time with an offset, such as {example}.', {
    subject: name,
    example: '2030-01-01T12:00:00+03:00',
  });
  return z.iso
    .datetime({ offset: true, error })
    .refine((text) => Date.parse(text) <= LAST_INSTANT_MS, { error });
}

/** Text on one line, measured in characters as a person counts them. */
export function line(name: string, min: number, max: number): z.ZodString {
  const wrongLength =
    min === 0
      ? phrase('{subject} must have at most {max} characters.', { subject: name, max })
      : phrase('{subject} must have {min} to {max} characters.', { subject: name, min, max });
  const fits = (text: string): boolean =>
    text.length <= 2 * max && [...text].length >= min && [...text].length <= max;
  return z
    .string()
    .refine(fits, { error: wrongLength })
    .refine((text) => !/\p{Cc}/u.test(text), {
      error: phrase('{subject} cannot contain a line break or a control character.', { subject: name }),
    })
    .meta({ minLength: min, maxLength: max });
}

/** A time as it is stored and backed up. */
export const epochMs = z.int().min(0).max(LAST_INSTANT_MS);

/** A number of clicks or visitors as it is stored and backed up. */
export const storedCount = z.number().min(0).max(1e16).multipleOf(1);

/** In the query of a call that takes a code. The caller is told apart by it before any use case runs. */
export const domainOfCode = z
  .string()
  .optional()
  .describe('The link’s domain. Without it, the request’s own host decides.');
