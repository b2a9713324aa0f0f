import { z } from 'zod';
import { LIMITS } from '$lib/domain/limits';
import type { Reason } from '$lib/domain/result';
import {
  createdWebhook,
  deliveryView,
  webhookEdit,
  webhookRequest,
  webhooksQuery,
  webhookView,
} from '$lib/domain/webhooks/schema';
import { removed } from '$lib/domain/workspaces/schema';
import { type Route, subject } from './declaration';

const ALL = '/api/v1/webhooks';
const ONE = `${ALL}/{id}`;
const BAD_URL: Reason[] = ['invalid_url', 'private_url', 'own_url'];
const ids = { id: '$WEBHOOK', deliveryId: '$DELIVERY' };

function managed(
  ...failures: Reason[]
): Pick<Route, 'rate' | 'params' | 'failures' | 'example'> & { permission: { workspace: 'manage' } } {
  return {
    permission: { workspace: 'manage' },
    rate: 'api',
    params: { id: 'The webhook’s id.', deliveryId: 'The attempt’s id, from the list of deliveries.' },
    failures: ['not_found', ...failures],
    example: { params: ids },
  };
}

const ATTEMPTED = {
  200: { description: 'The attempt, whether or not it was delivered.', data: deliveryView },
};

export const webhooks = subject({
  name: 'Webhooks',
  description:
    'A webhook posts signed messages about links to an address of yours, as the Standard Webhooks specification says. The OpenAPI document describes each under `webhooks`.',
  routes: {
    createWebhook: {
      ...managed(...BAD_URL, 'webhooks_full'),
      method: 'POST',
      path: ALL,
      summary: 'Add a webhook',
      description:
        'With an owner’s key it hears of that workspace’s links, which must be trusted. With the admin token it hears of all.',
      repeatable: true,
      query: webhooksQuery,
      body: webhookRequest,
      answers: { 201: { description: 'The webhook, with its secret.', data: createdWebhook } },
      example: { body: { url: '$RECEIVER_URL', events: ['link.created', 'links.clicked'] } },
    },
    listWebhooks: {
      ...managed(),
      method: 'GET',
      path: ALL,
      summary: 'List webhooks',
      description: 'Those of a workspace, or the admin’s own. Without their secrets.',
      query: webhooksQuery,
      answers: { 200: { description: 'The webhooks, oldest first.', data: z.array(webhookView) } },
    },
    editWebhook: {
      ...managed(...BAD_URL),
      method: 'PATCH',
      path: ONE,
      summary: 'Edit a webhook',
      description: 'A field that is left out stays. Messages that wait go to the new address.',
      body: webhookEdit,
      answers: { 200: { description: 'The webhook as it is now.', data: webhookView } },
      example: { params: ids, body: { enabled: false } },
    },
    replaceSecret: {
      ...managed(),
      method: 'POST',
      path: `${ONE}/secret`,
      summary: 'Replace the secret',
      description: 'For a day, each message is signed with the new secret and with the one before it.',
      answers: { 200: { description: 'The webhook, with its new secret.', data: createdWebhook } },
    },
    testWebhook: {
      ...managed(),
      method: 'POST',
      path: `${ONE}/test`,
      summary: 'Send a test',
      description: 'Sends a `ping` once, and waits for the answer. It also works while the webhook is off.',
      rate: 'webhook',
      answers: ATTEMPTED,
    },
    listDeliveries: {
      ...managed(),
      method: 'GET',
      path: `${ONE}/deliveries`,
      summary: 'List deliveries',
      description: `The last ${LIMITS.webhookLog} attempts, with their answers.`,
      answers: { 200: { description: 'Newest first.', data: z.array(deliveryView) } },
    },
    resendDelivery: {
      ...managed(),
      method: 'POST',
      path: `${ONE}/deliveries/{deliveryId}/resend`,
      summary: 'Send a message again',
      description: 'Sends it once, with the same id and body, and waits for the answer.',
      rate: 'webhook',
      answers: ATTEMPTED,
    },
    deleteWebhook: {
      ...managed(),
      method: 'DELETE',
      path: ONE,
      summary: 'Delete a webhook',
      description: 'With its log and the messages that wait.',
      answers: { 200: { description: 'The webhook is gone.', data: removed } },
    },
  },
});
