import { z } from 'zod';
import { phrase } from '../languages/wording';
import { LIMITS } from '../limits';
import { line, wholeNumber } from '../fields';
import { hasOneSelection, linkFilter, ONE_SELECTION } from './link-list';
import { EDIT_ONLY_SHAPE, REQUEST_SHAPE } from './option-columns';

const url = z
  .string()
  .describe(
    'The destination: http, https, or a scheme in EXTRA_SCHEMES. Without a scheme, https is assumed.',
  );

/** What a link is made with and can be edited by. Null means the default. */
const linkOptions = z.strictObject({
  ttl_seconds: wholeNumber(phrase('The lifetime in seconds'), LIMITS.minTtlSeconds, LIMITS.maxTtlSeconds)
    .nullish()
    .describe('The lifetime from now, in seconds.'),
  ...REQUEST_SHAPE,
});

export const shortenRequest = z.strictObject({
  url,
  customAlias: z
    .string()
    .nullish()
    .describe('The code to use, in place of a random one. It may have slashes, and is found in any case.'),
  ...linkOptions.shape,
});
export type ShortenRequest = z.infer<typeof shortenRequest>;

export const editRequest = z.strictObject({
  url: url.optional(),
  ...linkOptions.shape,
  ...EDIT_ONLY_SHAPE,
});
export type EditRequest = z.infer<typeof editRequest>;

const utmTag = (name: string): z.ZodString => line(name, 1, LIMITS.utmLength);

export const utmRequest = shortenRequest.extend({
  utm_source: utmTag(phrase('The source')).describe('Where the link is published, such as newsletter.'),
  utm_medium: utmTag(phrase('The medium')).describe('The kind of channel, such as email.'),
  utm_campaign: utmTag(phrase('The campaign')).describe('The campaign’s name.'),
  utm_term: line(phrase('The term'), 0, LIMITS.utmLength).nullish().describe('A paid keyword.'),
  utm_content: line(phrase('The content'), 0, LIMITS.utmLength)
    .nullish()
    .describe('Tells links of one campaign apart.'),
});

const bulkSize = { error: phrase('Give 1 to {max} URLs at once.', { max: LIMITS.bulkUrls }) };

export const bulkRequest = z.strictObject({
  urls: z.array(z.string()).min(1, bulkSize).max(LIMITS.bulkUrls, bulkSize).describe('The destinations.'),
  ttl_seconds: linkOptions.shape.ttl_seconds,
  domain: linkOptions.shape.domain,
});

export const verifyRequest = z.strictObject({
  password: z.string().nullish().describe('Needed if the link has one.'),
});

export const namedLink = z.strictObject({
  code: z.string().describe('The link’s exact code.'),
  domain: z.string().nullish().describe('The link’s domain.'),
});

export const adoptRequest = namedLink.extend({
  manage_token: z.string().nullish().describe('Proves that the link is yours. The admin needs none.'),
});

const batchSize = { error: `Give 1 to ${LIMITS.batchLinks} links at once.` };

export const linksBatchRequest = z
  .strictObject({
    links: z.array(namedLink).min(1, batchSize).max(LIMITS.batchLinks, batchSize).optional(),
    filter: linkFilter.optional().describe('In place of `links`: all that the list shows for it.'),
    action: z.enum(['tag', 'untag', 'enable', 'disable', 'delete']),
    tags: linkOptions.shape.tags.describe('The tags to add or take away.'),
    permanent: z.boolean().optional().describe('A delete skips the trash.'),
  })
  .refine(hasOneSelection, ONE_SELECTION)
  .refine(({ action, tags }) => !action.endsWith('tag') || tags?.some((tag) => tag.trim()), {
    error: 'Name at least one tag.',
    path: ['tags'],
  });

export const tagRequest = z.strictObject({
  name: line(phrase('A tag'), 1, LIMITS.tagLength)
    .refine((tag) => tag.trim() !== '', { error: 'The name is blank.' })
    .describe('The new name. If links have that tag already, the two become one.'),
});
