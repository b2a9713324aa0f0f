import { z } from 'zod';
import { formatCount, LIMITS } from '../limits';
import { linkFilter } from '../links/link-list';
import { namedLink } from '../links/requests';

const size = { error: `Give 1 to ${formatCount(LIMITS.selectedLinks)} links.` };

/** The links of a job. A request spreads these fields, and refines itself with `hasOneSelection`. */
export const selection = z.strictObject({
  links: z
    .array(namedLink)
    .min(1, size)
    .max(LIMITS.selectedLinks, size)
    .optional()
    .describe('The links, by name.'),
  filter: linkFilter
    .optional()
    .describe('In place of `links`: all that the list shows for it. `{}` is every link.'),
});
export type Selection = z.infer<typeof selection>;

export const refusedLink = z.strictObject({
  code: z.string(),
  domain: z.string().nullable(),
  reason: z.string().describe('A stable word to branch on.'),
  message: z.string(),
});
export type RefusedLink = z.infer<typeof refusedLink>;

/** How far a job has come. `total` is 0 while its links are being chosen. */
export interface JobProgress {
  done: number;
  total: number;
}
