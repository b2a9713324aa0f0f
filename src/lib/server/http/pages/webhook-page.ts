// The page of a workspace's webhooks, and that of the server's.
import type { RequestEvent } from '@sveltejs/kit';
import type { Result } from '$lib/domain/result';
import { EVENTS } from '$lib/domain/webhooks/events';
import type { DeliveryView, ListedWebhook } from '$lib/domain/webhooks/schema';
import type { Caller, Services } from '../../features/services';
import { listDeliveries, resendDelivery, testWebhook } from '../../features/webhooks/deliveries';
import { createWebhook, deleteWebhook, editWebhook, listWebhooks } from '../../features/webhooks/webhooks';
import { runForm, type RefusedForm, type TypedFields } from '../forms/form-action';
import { orNotice } from './workspace-page';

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

/** A workspace's form names it by `workspace_id`, whatever the browser has switched to since. */
export function webhookActions(
  of: 'workspace' | 'server',
): Record<'add' | 'save' | 'toggle' | 'test' | 'resend' | 'remove', Action> {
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
    resend: action(
      (app, caller, id, { delivery = '' }) => resendDelivery(app, caller, { id, deliveryId: delivery }),
      attempted,
    ),
    remove: action(
      (app, caller, id) => deleteWebhook(app, caller, { id }),
      () => ({ done: 'The webhook is deleted.' }),
    ),
  };
}
