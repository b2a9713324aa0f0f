import { z } from 'zod';

// These requests are not strict: a client that can no longer be changed may send more than is read.

export const customRequest = z.object({ url: z.string(), shortId: z.string() });

export const targetRequest = z.object({ target_url: z.string() });

export const serverInfo = z.strictObject({
  server: z.literal('online'),
  end_points: z.array(z.string()),
  domains: z.array(z.string()),
});
export type ServerInfo = z.infer<typeof serverInfo>;

export const codeAnswer = z.string().describe('The code.');

export const customAnswer = z.union([
  z.string().describe('The alias.'),
  z.literal(0).describe('The alias is taken.'),
]);

const listedLink = z.strictObject({ _id: z.string(), url: z.string(), shortId: z.string() });
export type ListedLink = z.infer<typeof listedLink>;

export const listing = z
  .array(z.union([z.strictObject({ numberOfShortURLS: z.int() }), listedLink]))
  .describe('The count, and then the links.');

export const targetAnswer = z.strictObject({ shortened_url: z.string(), target_url: z.string() });
export type TargetAnswer = z.infer<typeof targetAnswer>;

export const targetStatistics = z.strictObject({
  short_url: z.string(),
  target_url: z.string().nullable(),
  visits_count: z.int(),
  created_at: z.iso.datetime(),
});
export type TargetStatistics = z.infer<typeof targetStatistics>;
