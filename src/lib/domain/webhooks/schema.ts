import { z } from 'zod';
import { LIMITS } from '../limits';
import { namedWorkspace } from '../workspaces/schema';
import { EVENTS, OFF_REASONS } from './events';

const time = z.iso.datetime();

export const webhooksQuery = z.object({ workspace: namedWorkspace });

export const webhookRequest = z.strictObject({
  url: z.string().describe('Where its messages are posted: a public http or https address.'),
  events: z
    .array(z.enum(EVENTS))
    .min(1, { error: 'Choose at least one event.' })
    .describe('What it hears of. `link.reported` is for a webhook of the whole server.'),
});

export const webhookEdit = webhookRequest.partial().extend({
  enabled: z.boolean().optional().describe('Switching it off drops the messages that wait.'),
});

export const webhookView = z.strictObject({
  id: z.string(),
  workspace: z.string().nullable().describe('Whose links it hears of, or null for all on the server.'),
  url: z.string(),
  events: z.array(z.enum(EVENTS)),
  enabled: z.boolean(),
  createdAt: time,
  disabledAt: time.nullable(),
  disabledReason: z
    .enum(OFF_REASONS)
    .nullable()
    .describe('`failing` after a day of failures, `gone` after a 410, `untrusted` if its workspace is.'),
  failingSince: time.nullable().describe('Since when no attempt has succeeded, while messages wait.'),
  waiting: z.int().describe('The messages that are not delivered yet.'),
});
export type WebhookView = z.infer<typeof webhookView>;

export const createdWebhook = webhookView.extend({
  secret: z.string().describe('`whsec_…`, which signs its messages. It is shown this once.'),
});

export const deliveryView = z.strictObject({
  id: z.string().describe('Of this attempt.'),
  messageId: z.string().describe('The `webhook-id` header, which every repeat shares.'),
  at: time,
  event: z.enum([...EVENTS, 'ping']),
  attempt: z.int().nullable().describe('Counted from 1, or null for one that was sent by hand.'),
  delivered: z.boolean().describe('The receiver answered 2xx.'),
  status: z.int().nullable().describe('Of the answer, or null if there was none.'),
  answer: z.string().describe(`The first ${LIMITS.webhookAnswerBytes} bytes of its body.`),
  error: z.string().nullable().describe('Why it was not delivered, as a sentence.'),
  durationMs: z.int(),
  nextAttemptAt: time.nullable(),
  canResend: z.boolean().describe('False for a message that was too large to keep.'),
});
export type DeliveryView = z.infer<typeof deliveryView>;

/** As its page shows it. */
export type ListedWebhook = WebhookView & { deliveries: DeliveryView[] };
