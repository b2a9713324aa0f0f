import { z } from 'zod';
import { epochMs } from '../fields';
import { LIMITS } from '../limits';
import type { Link } from '../links/link';
import { storedWorkspace } from '../workspaces/schema';
import { EVENTS, OFF_REASONS, type EventType } from './events';

/** A webhook as it is stored and backed up. */
export const storedWebhook = z.strictObject({
  id: storedWorkspace.shape.id,
  /** Null for one of the whole server. */
  workspace: storedWorkspace.shape.id.nullable(),
  url: z.url({ protocol: /^https?$/ }).max(LIMITS.webhookUrlLength),
  events: z.array(z.enum(EVENTS)).max(EVENTS.length),
  /** Its secret, encrypted. */
  sealed: z.string().max(256),
  /** The secret that it had before, which signs too until the receiver has had time to change over. */
  former: z.strictObject({ sealed: z.string().max(256), until: epochMs }).optional(),
  /** What short links start with in its messages, unless ORIGIN is set. A later request's host cannot change that. */
  origin: z.url().max(LIMITS.webhookUrlLength),
  createdAt: epochMs,
  /** It hears of no expiry before this. */
  endsFrom: epochMs,
  off: z.strictObject({ reason: z.enum(OFF_REASONS), at: epochMs }).nullable(),
});
export type Webhook = z.infer<typeof storedWebhook>;

export function hears(webhook: Webhook, type: EventType): boolean {
  return webhook.off === null && webhook.events.includes(type);
}

/** What a use case has done. */
export type Happening =
  | { type: 'link.created' | 'link.deleted' | 'link.ended' | 'link.broken'; link: Link; clicks: number }
  | { type: 'link.updated'; link: Link; before: Link }
  | { type: 'link.reported'; link: Link; reason: string }
  | { type: 'import.finished'; workspace: string | null; totals: ImportTotals };

interface ImportTotals {
  format: string;
  imported: number;
  unchanged: number;
  skippedCount: number;
}

/** What is sent, and sent again unchanged. */
export interface Message {
  id: string;
  type: EventType | 'ping';
  body: string;
}
