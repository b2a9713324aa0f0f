import { z } from 'zod';
import { LIMITS } from '../limits';
import { instant, wholeNumber } from './fields';

export const shortenRequest = z.strictObject({
  url: z.string(),
  customAlias: z.string().nullish(),
  ttl_seconds: wholeNumber('The lifetime in seconds', LIMITS.minTtlSeconds, LIMITS.maxTtlSeconds).nullish(),
  expires_at: instant('The expiry').nullish(),
});
export type ShortenRequest = z.infer<typeof shortenRequest>;
