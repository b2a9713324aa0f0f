// The kinds of value that several groups of settings take.
import { z } from 'zod';

export const flag = z.stringbool({ error: 'must be true or false' }).default(false);

/** Items separated by commas. */
export function list<Item extends string>(item: z.ZodType<Item>): z.ZodType<Item[], string | undefined> {
  const split = (text: string): unknown[] => text.split(',').flatMap((part) => part.trim() || []);
  return z.string().default('').transform(split).pipe(z.array(item));
}
