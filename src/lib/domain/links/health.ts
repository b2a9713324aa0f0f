// What the last check of a link's destinations found.
import { z } from 'zod';
import { epochMs } from '../fields';
import { isoTime } from '../time';
import { HEALTH_STATES } from './states';

const HEALTH_REASONS = [
  'not_found',
  'no_such_host',
  'certificate',
  'loop',
  'no_answer',
  'server_error',
  'refused',
  'rate_limited',
  'private_address',
  'home_page',
  'odd_answer',
  'network',
] as const;

const found = {
  state: z
    .enum(HEALTH_STATES)
    .describe('Only a sure answer is `broken`. With rules, the worst of all destinations.'),
  reason: z.enum(HEALTH_REASONS).nullable().describe('Why it is broken or unknown.'),
  status: z.int().nullable().describe('Of the last answer, if there was one.'),
  url: z.string().describe('The destination that this is about.'),
  movedTo: z.string().nullable().describe('Where its permanent redirects lead.'),
};

export const storedHealth = z.strictObject({
  ...found,
  checkedAt: epochMs,
  since: epochMs,
  /** Since when every check has met no answer or a 5xx. */
  failingSince: epochMs.optional(),
  /** The webhooks have been told that it is broken, and it has not worked since. */
  told: z.literal(true).optional(),
});
export type Health = z.infer<typeof storedHealth>;

export const healthView = z.strictObject({
  ...found,
  checkedAt: z.iso.datetime(),
  since: z.iso.datetime().describe('Since when it has had this state.'),
});

export function toHealthView(health: Health | null): z.infer<typeof healthView> | null {
  if (health === null) return null;
  const { state, reason, status, url, movedTo, checkedAt, since } = health;
  return { state, reason, status, url, movedTo, checkedAt: isoTime(checkedAt), since: isoTime(since) };
}
