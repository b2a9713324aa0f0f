import type { z } from 'zod';
import { formatCount, LIMITS } from '$lib/domain/limits';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { isoTime, SECOND_MS } from '$lib/domain/time';
import { hostAndPort } from '$lib/domain/urls/hosts/address';
import { parseTypedUrl } from '$lib/domain/urls/destinations/typed-url';
import { EVENTS, eventsFor, type EventType } from '$lib/domain/webhooks/events';
import { webhookEdit, type WebhookView } from '$lib/domain/webhooks/schema';
import { hears, type Webhook } from '$lib/domain/webhooks/webhook';
import type { Removed } from '$lib/domain/workspaces/schema';
import { webhooks } from '../../operations/webhooks';
import { isBlockedUrl } from '../../platform/outbound';
import { randomCode } from '../../platform/secrets/tokens';
import { readBacklog } from '../../storage/webhooks/queue';
import { allWebhooks, putWebhook, readWebhook } from '../../storage/webhooks/webhooks';
import { may } from '../access/permissions';
import { operation } from '../operation';
import { ownPlaces } from '../origins';
import { retryWhileStale } from '../retry';
import type { Caller, Services, Uses } from '../services';
import { noteActivity } from '../workspaces/activity';
import { newSecret } from './attempt';
import { isTrusted, prepareForEnds, replaceWebhook } from './changes';
import { keyRefusal } from './key-refusal';

const NO_SUCH_WEBHOOK = failure('not_found', 'There is no webhook with this id.', 'id');
const UNTRUSTED = failure(
  'forbidden',
  'This workspace is not trusted. It can use webhooks once the admin trusts it.',
);
const OWNER_FULL = failure(
  'webhooks_full',
  `There are ${LIMITS.webhooksPerOwner} webhooks here, which is the limit. Delete one first.`,
);
const SERVER_FULL = failure(
  'webhooks_full',
  'This server has as many webhooks as it takes. Ask its operator.',
);

export async function requireTrust(
  services: Uses<'store'>,
  workspace: string | null,
): Promise<Failure | null> {
  return (await isTrusted(services, workspace)) ? null : UNTRUSTED;
}

/** Judged by its spelling. Its addresses are checked whenever a message is sent. */
function checkUrl(services: Uses<'config' | 'domains'>, caller: Caller, typed: string): Result<string> {
  const invalid = (message: string): Failure => failure('invalid_url', message, 'url');
  if (/^\s*https?:\/\/[^/?#]*@/i.test(typed))
    return invalid('The URL cannot have a user name or password. Let the receiver check the signature.');
  const parsed = parseTypedUrl(typed);
  if (!parsed.ok) return parsed;
  const url = parsed.value;
  url.hash = '';
  if (url.href.length > LIMITS.webhookUrlLength)
    return invalid(`The URL is too long: the limit is ${formatCount(LIMITS.webhookUrlLength)} characters.`);
  if (ownPlaces(services, caller)(url))
    return failure('own_url', 'This is an address of this server. Give that of your receiver.', 'url');
  if (!isBlockedUrl(url, services.config.WEBHOOK_ALLOW_HOSTS)) return success(url.href);
  const advice = `The operator can allow it by adding ${hostAndPort(url)} to WEBHOOK_ALLOW_HOSTS.`;
  return failure('private_url', `This is a private address. ${advice}`, 'url');
}

function checkEvents(workspace: string | null, asked: EventType[]): Result<EventType[]> {
  const stray = asked.find((type) => !eventsFor(workspace).includes(type));
  return stray
    ? failure('invalid_input', `Only a webhook of the whole server hears of ${stray}.`, 'events')
    : success(EVENTS.filter((type) => asked.includes(type)));
}

async function toView({ store }: Uses<'store'>, webhook: Webhook): Promise<WebhookView> {
  const { id, workspace, url, events, off } = webhook;
  const { waiting, failingSince } = await readBacklog(store, id);
  return {
    id,
    workspace,
    url,
    events,
    enabled: off === null,
    createdAt: isoTime(webhook.createdAt),
    disabledAt: isoTime(off?.at ?? null),
    disabledReason: off?.reason ?? null,
    failingSince: isoTime(failingSince),
    waiting,
  };
}

/** The activity names the host alone: a receiver's path is often its password. */
async function noteChange(
  services: Services,
  caller: Caller,
  { workspace, url }: Webhook,
  action: `webhook.${'created' | 'updated' | 'deleted'}`,
): Promise<void> {
  // Every other process follows by itself, and so does this one after an outage.
  await services.webhooks.reload().catch(() => {});
  await noteActivity(services, caller, workspace, action, { detail: new URL(url).host });
}

/** Another workspace's webhook is as good as none. */
export async function findWebhook(
  services: Uses<'store'>,
  caller: Caller,
  id: string,
): Promise<Result<Webhook>> {
  const webhook = await readWebhook(services.store, id);
  return webhook && may(caller, 'manage', webhook.workspace) ? success(webhook) : NO_SUCH_WEBHOOK;
}

/** For the caller's workspace, or without one for the whole server. */
export const createWebhook = operation(webhooks.routes.createWebhook, async (services, caller, { input }) => {
  const { workspace, origin } = caller;
  const refusal =
    (await requireTrust(services, workspace)) ??
    // Two servers with an encryption key each would both fail half of the messages.
    (await keyRefusal(services));
  if (refusal) return refusal;
  const url = checkUrl(services, caller, input.url);
  if (!url.ok) return url;
  const events = checkEvents(workspace, input.events);
  if (!events.ok) return events;
  const cipher = await services.vault.openOrCreate();
  if (!cipher.ok) return cipher;

  const { secret, sealed } = newSecret(cipher.value);
  const [id, createdAt] = [randomCode(12), services.clock()];
  const fields = { url: url.value, events: events.value, sealed, origin };
  const webhook = { id, workspace, ...fields, createdAt, endsFrom: createdAt, off: null };
  // Read first, so that an outage cannot hide the secret of a webhook that exists.
  const view = await toView(services, webhook);
  await prepareForEnds(services, webhook);
  const [outcome] = await putWebhook(services.store, id, null, webhook);
  if (outcome !== 'stored') return outcome === 'owner_full' ? OWNER_FULL : SERVER_FULL;
  await noteChange(services, caller, webhook, 'webhook.created');
  return success({ ...view, secret });
});

/** Those of the caller's workspace, or without one those of the whole server. Oldest first. */
export const listWebhooks = operation(webhooks.routes.listWebhooks, async (services, caller) => {
  const own = (await allWebhooks(services.store)).filter(({ workspace }) => workspace === caller.workspace);
  return success(await Promise.all(own.map((each) => toView(services, each))));
});

async function edited(
  services: Services,
  caller: Caller,
  before: Webhook,
  edit: z.output<typeof webhookEdit>,
): Promise<Result<Webhook>> {
  const { enabled = before.off === null } = edit;
  const url = edit.url === undefined ? success(before.url) : checkUrl(services, caller, edit.url);
  if (!url.ok) return url;
  const events = checkEvents(before.workspace, edit.events ?? before.events);
  if (!events.ok) return events;
  const refusal = enabled ? await requireTrust(services, before.workspace) : null;
  if (refusal) return refusal;
  const now = services.clock();
  return success({
    ...before,
    url: url.value,
    events: events.value,
    endsFrom: hears(before, 'link.ended') ? before.endsFrom : now,
    off: enabled ? null : (before.off ?? { reason: 'by_hand', at: now }),
  });
}

export const editWebhook = operation(webhooks.routes.editWebhook, (services, caller, { id, input }) =>
  retryWhileStale<Result<WebhookView>>(async () => {
    const before = await findWebhook(services, caller, id);
    if (!before.ok) return before;
    const after = await edited(services, caller, before.value, input);
    if (!after.ok) return after;
    await prepareForEnds(services, after.value);
    if (!(await replaceWebhook(services, before.value, after.value))) return 'stale';
    await noteChange(services, caller, after.value, 'webhook.updated');
    return success(await toView(services, after.value));
  }),
);

export const replaceSecret = operation(webhooks.routes.replaceSecret, (services, caller, { id }) =>
  retryWhileStale<Result<WebhookView & { secret: string }>>(async () => {
    const before = await findWebhook(services, caller, id);
    if (!before.ok) return before;
    const cipher = (await keyRefusal(services)) ?? (await services.vault.open());
    if (!cipher.ok) return cipher;
    const { secret, sealed } = newSecret(cipher.value);
    const until = services.clock() + LIMITS.webhookOverlapSeconds * SECOND_MS;
    const after = { ...before.value, sealed, former: { sealed: before.value.sealed, until } };
    const view = await toView(services, after);
    if (!(await replaceWebhook(services, before.value, after))) return 'stale';
    await noteChange(services, caller, after, 'webhook.updated');
    return success({ ...view, secret });
  }),
);

export const deleteWebhook = operation(webhooks.routes.deleteWebhook, (services, caller, { id }) =>
  retryWhileStale<Result<Removed>>(async () => {
    const webhook = await findWebhook(services, caller, id);
    if (!webhook.ok) return webhook;
    if (!(await replaceWebhook(services, webhook.value, null))) return 'stale';
    await noteChange(services, caller, webhook.value, 'webhook.deleted');
    return success({ id });
  }),
);
