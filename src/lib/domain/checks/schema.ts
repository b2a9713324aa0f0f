import { z } from 'zod';
import { selection } from '../changes/selection';
import { hasOneSelection, ONE_SELECTION } from '../links/link-list';

export const checkRequest = selection
  .extend({
    fill_titles: z.boolean().default(false).describe('A link without a title gets that of its page.'),
  })
  .refine(hasOneSelection, ONE_SELECTION);

export const checkView = z.strictObject({
  id: z.string(),
  createdAt: z.iso.datetime(),
  total: z.int(),
  done: z.int().describe('The links that have been asked about. Failures get their state at the end.'),
  ok: z.int(),
  moved: z.int(),
  broken: z.int(),
  unknown: z.int(),
  skipped: z
    .int()
    .describe('Links that are never requested, such as those with a password or a click limit.'),
  notice: z
    .string()
    .nullable()
    .describe('What else should be known, such as that this server’s network seems to be down.'),
  finishedAt: z.iso.datetime().nullable(),
});
export type CheckView = z.infer<typeof checkView>;
