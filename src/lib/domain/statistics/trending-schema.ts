import { z } from 'zod';

export const trendingLink = z.strictObject({
  code: z.string().describe('The alias, or the generated code.'),
  shortUrl: z.string().describe('The short link.'),
  title: z.string().nullable().describe('The owner’s name for it.'),
  originalUrl: z.string().describe('The destination.'),
  score: z.number().describe('The unique visitors of the last 24 hours, less the more they came in bursts.'),
});
export type TrendingLink = z.infer<typeof trendingLink>;
