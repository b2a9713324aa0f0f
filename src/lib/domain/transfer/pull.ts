// What `shrink import --from` sends to the server: JSON Lines, between a first line and `{"type":"end"}`.
import { z } from 'zod';
import { PULL_FORMAT, PULL_SOURCES } from './upload';

export const PULL_VERSION = 1;

export type PullSource = (typeof PULL_SOURCES)[number];

export const pullStart = z.object({
  format: z.literal(PULL_FORMAT),
  version: z.literal(PULL_VERSION),
  from: z.enum(PULL_SOURCES),
});

/** Null for the links that belong in the main set. */
const origin = z.string().nullable();
const text = z.string().nullish();

const link = z.object({
  type: z.literal('link'),
  origin,
  code: z.string(),
  url: z.string(),
  title: text,
  tags: z.array(z.string()).optional(),
  createdAt: text,
  startsAt: text,
  expiresAt: text,
  clicks: z.number(),
  maxClicks: z.number().nullish(),
  forwardQuery: z.boolean().optional(),
  password: z.boolean().optional(),
  banned: z.boolean().optional(),
  rules: z.array(z.unknown()).optional(),
  note: text,
});

const setting = z.object({
  type: z.enum(['home_url', 'not_found_url', 'fallback_to_main']),
  origin,
  url: z.string(),
});

/** As `VisitRow` describes them. */
const visits = z.object({
  type: z.literal('visits'),
  origin,
  code: z.string(),
  at: z.int().nullable(),
  referrer: z.string().nullable(),
  country: z.string().nullable(),
  count: z.int().min(1).max(1e12),
  isBot: z.boolean(),
});

export const pullLine = z.discriminatedUnion('type', [
  link,
  setting,
  visits,
  z.object({ type: z.literal('note'), text: z.string().max(500) }),
]);
export type PullLine = z.infer<typeof pullLine>;
export type PulledLink = z.infer<typeof link>;
