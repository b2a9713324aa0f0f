// The page of a workspace's webhooks, and that of the server's.
import type { RequestEvent } from '@sveltejs/kit';
import { success, type Result } from '$lib/domain/result';
import { EVENTS } from '$lib/domain/webhooks/events';
import type { DeliveryView, ListedWebhook } from '$lib/domain/webhooks/schema';
import type { Caller, Services } from '../../features/services';
import { listDeliveries, resendDelivery, testWebhook } from '../../features/webhooks/deliveries';
import {
  createWebhook,
  deleteWebhook,
  editWebhook,
  listWebhooks,
  replaceSecret,
} from '../../features/webhooks/webhooks';
import { runForm, type RefusedForm, type TypedFields } from '../forms/form-action';
import { orNotice } from './workspace-page';

const DOUBLE_PRESS_MS = 1000;

export async function loadWebhooks(app: Services, caller: Caller): Promise<ListedWebhook[]> {
  return Promise.all(
    orNotice(await listWebhooks(app, caller, {})).map(async (webhook) => {
      const deliveries = await listDeliveries(app, caller, { id: webhook.id });
      // It may have been deleted just now.
      return {
        ...webhook,
        deliveries: !deliveries.ok && deliveries.field === 'id' ? [] : orNotice(deliveries),
      };
    }),
  );
}

interface Answer {
  done?: string;
  /** The action was carried out, and the receiver did not take the message. */
  undelivered?: string;
  created?: { id: string; secret: string };
}
type Action = (event: RequestEvent) => Promise<Answer | RefusedForm>;

function requestOf(typed: TypedFields): object {
  return { url: typed.receiver ?? '', events: EVENTS.filter((type) => type in typed) };
}

function attempted({ error, status, durationMs }: DeliveryView): Answer {
  return error === null
    ? { done: `Delivered: the receiver answered ${status} in ${durationMs} ms.` }
    : { undelivered: `Not delivered. ${error}` };
}

/** A quick receiver answers between the two presses of a double click, so the second comes from a new form. */
async function resendOnce(
  app: Services,
  caller: Caller,
  id: string,
  deliveryId: string,
): Promise<Result<DeliveryView>> {
  const log = await listDeliveries(app, caller, { id });
  if (!log.ok) return log;
  const [latest, ...earlier] = log.value;
  const isRepeat =
    latest?.attempt === null &&
    app.clock() - Date.parse(latest.at) - latest.durationMs < DOUBLE_PRESS_MS &&
    earlier.some(({ messageId }) => messageId === latest.messageId) &&
    log.value.find((each) => each.id === deliveryId)?.messageId === latest.messageId;
  return isRepeat ? success(latest) : resendDelivery(app, caller, { id, deliveryId });
}

/** A workspace's form names it by `workspace_id`, whatever the browser has switched to since. */
export function webhookActions(
  of: 'workspace' | 'server',
): Record<'add' | 'save' | 'toggle' | 'test' | 'resend' | 'secret' | 'remove', Action> {
  function action<T>(
    act: (app: Services, caller: Caller, id: string, typed: TypedFields) => Promise<Result<T>>,
    answer: (value: T) => Answer,
  ): Action {
    return (event) =>
      runForm(
        event,
        (typed) => {
          const workspace = of === 'server' ? null : (typed.workspace_id ?? '');
          return act(event.locals.app, { ...event.locals.caller, workspace }, typed.webhook ?? '', typed);
        },
        answer,
      );
  }

  return {
    add: action(
      (app, caller, _, typed) => createWebhook(app, caller, { input: requestOf(typed) }),
      ({ id, secret }) => ({ created: { id, secret } }),
    ),
    save: action(
      (app, caller, id, typed) => editWebhook(app, caller, { id, input: requestOf(typed) }),
      () => ({ done: 'The webhook is saved.' }),
    ),
    toggle: action(
      (app, caller, id, { enabled }) =>
        editWebhook(app, caller, { id, input: { enabled: enabled === 'true' } }),
      ({ enabled }) => ({ done: `The webhook is switched ${enabled ? 'on' : 'off'}.` }),
    ),
    test: action((app, caller, id) => testWebhook(app, caller, { id }), attempted),
    resend: action((app, caller, id, { delivery = '' }) => resendOnce(app, caller, id, delivery), attempted),
    secret: action(
      (app, caller, id) => replaceSecret(app, caller, { id }),
      ({ id, secret }) => ({ created: { id, secret } }),
    ),
    remove: action(
      (app, caller, id) => deleteWebhook(app, caller, { id }),
      () => ({ done: 'The webhook is deleted.' }),
    ),
  };
}
