// What Shrink posts to a webhook.
import { z } from 'zod';
import { reportRequest } from '$lib/domain/abuse/schema';
import { LIMITS } from '$lib/domain/limits';
import { ownerView } from '$lib/domain/links/responses';
import { importSummary } from '$lib/domain/transfer/import';
import { EVENT_WORDS } from '$lib/domain/webhooks/events';
import type { Message } from '$lib/domain/webhooks/webhook';
import { refer } from './json-schema';
import type { JsonSchema, OpenApiDocument, Parameter } from './types';

const { code, domain, workspace } = ownerView.shape;

const MESSAGES: Record<Message['type'], [description: string, data: z.ZodType]> = {
  'link.created': ['Also to a workspace that has adopted the link. An import sends none.', ownerView],
  'link.updated': ['The link as it is after the change.', ownerView],
  'link.deleted': ['The link as it was. Also to a workspace that the link has left.', ownerView],
  'link.ended': ['`state` tells which. A link that is extended can end again.', ownerView],
  'link.broken': [
    '`health` tells why. It is sent once, until the link has worked or been edited.',
    ownerView,
  ],
  'link.reported': [
    'Only to a webhook of the whole server. The visitor’s note is left out.',
    ownerView.extend({ reason: reportRequest.shape.reason }),
  ],
  'links.clicked': [
    `At most every ${LIMITS.webhookClickSeconds} seconds. Bots are left out.`,
    z.strictObject({
      links: z.array(z.strictObject({ code, domain, clicks: z.int().describe('Since the last message.') })),
    }),
  ],
  'import.finished': [
    'One for a whole file or backup, and none for a dry run.',
    importSummary
      .pick({ format: true, imported: true, unchanged: true, skippedCount: true })
      .extend({ workspace }),
  ],
  ping: ['It is not tried again.', z.strictObject({ webhook: z.string().describe('The webhook’s id.') })],
};

const HEADERS = Object.entries({
  'webhook-id': 'The message’s id. A repeat has the same.',
  'webhook-timestamp': 'When this attempt was made, in seconds since 1970.',
  'webhook-signature': '`v1,` and the HMAC-SHA256 of `id.timestamp.body` under the secret, in base64.',
}).map(([name, description]): Parameter => ({
  name,
  in: 'header',
  required: true,
  description,
  schema: { type: 'string' },
}));

const RESPONSES = {
  '2XX': { description: `Delivered, if it comes within ${LIMITS.webhookSeconds} seconds.` },
  '410': { description: 'The webhook is switched off.' },
  default: { description: 'The message is tried again, for a day.' },
};

/** Adds the named schemas that the messages use to `components`. */
export function webhookMessages(
  components: Record<string, JsonSchema>,
  tag: string,
): OpenApiDocument['webhooks'] {
  const described = Object.entries(MESSAGES).map(([type, [description, data]]) => {
    const schema: JsonSchema = {
      type: 'object',
      properties: {
        type: { type: 'string', const: type },
        timestamp: { type: 'string', format: 'date-time', description: 'When it happened.' },
        data: refer(components, data, 'output'),
      },
      required: ['type', 'timestamp', 'data'],
      additionalProperties: false,
    };
    const post = {
      operationId: `on.${type}`.replace(/\.(\w)/g, (_, letter: string) => letter.toUpperCase()),
      tags: [tag],
      summary: EVENT_WORDS[type as Message['type']],
      description,
      security: [],
      parameters: HEADERS,
      requestBody: { required: true, content: { 'application/json': { schema } } },
      responses: RESPONSES,
    };
    return [type, { post }];
  });
  return Object.fromEntries(described);
}
