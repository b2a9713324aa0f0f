import { z } from 'zod';
import { formatCount, LIMITS } from '../limits';
import { namedWorkspace } from '../workspaces/schema';
import { HEALTH_STATES, LINK_SORTS, LINK_STATES } from './states';
import { ownerView } from './responses';

export const BAD_CURSOR = 'cursor must be the nextCursor of the page before, with the same sort.';
const BAD_LIMIT = `limit must be a whole number from 1 to ${formatCount(LIMITS.linksPerPage)}.`;

function text(name: string, length: number): z.ZodOptional<z.ZodString> {
  const error = `${name} must have at most ${formatCount(length)} characters.`;
  return z.string().trim().max(length, { error }).optional();
}

export const linkFilter = z.strictObject({
  search: text('search', LIMITS.urlLength).describe(
    'Words in the code, the title or a destination, whatever their order, case and accents; or a short link. An exact code comes first.',
  ),
  tag: text('tag', LIMITS.tagLength).describe('Only links with this tag, in any case.'),
  domain: text('domain', 300).describe('Only links on this domain.'),
  state: z.enum(LINK_STATES).optional().describe('Only links in this state.'),
  health: z.enum(HEALTH_STATES).optional().describe('Only links whose last check found this.'),
});
export type LinkFilterFields = z.infer<typeof linkFilter>;

export function hasOneSelection({ links, filter }: { links?: unknown; filter?: unknown }): boolean {
  return (links === undefined) !== (filter === undefined);
}
export const ONE_SELECTION = {
  error: 'Give either links or filter. An empty filter means all links.',
  path: ['links'],
};

export const linksQuery = z.strictObject({
  ...linkFilter.shape,
  workspace: namedWorkspace,
  sort: z
    .enum(LINK_SORTS)
    .default('newest')
    .describe(
      `Among equal clicks, the newest is first. With last_click, the links that were never clicked are first, and then those unused for longest. That and title sort at most ${formatCount(LIMITS.sortedLinks)} links.`,
    ),
  limit: z.coerce
    .number({ error: BAD_LIMIT })
    .int({ error: BAD_LIMIT })
    .min(1, { error: BAD_LIMIT })
    .max(LIMITS.linksPerPage, { error: BAD_LIMIT })
    .default(50)
    .describe('The most links on a page.'),
  cursor: z
    .string()
    .regex(/^[\w-]{1,1000}$/, { error: BAD_CURSOR })
    .optional()
    .describe('The nextCursor of the page before.'),
});
export type LinkSort = (typeof LINK_SORTS)[number];

export const linkList = z.strictObject({
  links: z.array(ownerView).describe('May be short or empty although more follow: see nextCursor.'),
  total: z.int().describe('All links. With a filter, the matches found so far, earlier pages included.'),
  totalIsExact: z.boolean().describe('False if a filter has not yet looked at every link.'),
  nextCursor: z.string().nullable().describe('Where to go on. Null at the end.'),
});
export type LinkList = z.infer<typeof linkList>;

export const tagsQuery = z.object({ workspace: namedWorkspace });
