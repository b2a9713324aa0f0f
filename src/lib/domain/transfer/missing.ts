import { z } from 'zod';
import { formatCount, LIMITS } from '../limits';
import { namedWorkspace } from '../workspaces/schema';

export const missingQuery = z.strictObject({ workspace: namedWorkspace });

export const missingLink = z.strictObject({
  code: z.string().describe('As the file had it.'),
  domain: z.string().nullable().describe('The domain with its own links that it was meant for, or null.'),
  url: z
    .string()
    .nullable()
    .describe(
      `Its destination, if that was read and has at most ${formatCount(LIMITS.missingUrlLength)} characters.`,
    ),
  reason: z.string().describe('Why it was skipped.'),
});
export type MissingLink = z.infer<typeof missingLink>;

export const missingLinks = z.strictObject({
  links: z.array(missingLink).describe(`Up to ${formatCount(LIMITS.missingCodes)}.`),
  total: z.int().describe('More than `links` if an import skipped more codes than are remembered.'),
});
export type MissingLinks = z.infer<typeof missingLinks>;
