import { z } from 'zod';

export const MAX_REDIRECTS = 10;

export const unshortenQuery = z.strictObject({
  url: z.string().describe('The link to follow, from any site.'),
});

export const unshortened = z.strictObject({
  originalUrl: z.string(),
  destinationUrl: z.string().describe('The last URL of the chain. It is final only if stoppedBy is null.'),
  redirectChain: z.array(
    z.strictObject({
      url: z.string(),
      statusCode: z.int().nullable().describe('Null where nothing was asked or nothing answered.'),
      previewUrl: z
        .string()
        .optional()
        .describe(
          'Only on a link of this server that has rules, and so may lead elsewhere for others. The page shows them.',
        ),
    }),
  ),
  redirectCount: z.int(),
  stoppedBy: z.enum(['loop', 'too_many_hops', 'unreachable', 'blocked']).nullable(),
});
export type Unshortened = z.infer<typeof unshortened>;
export type StoppedBy = NonNullable<Unshortened['stoppedBy']>;
