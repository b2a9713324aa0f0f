// The forms of a list into which one types: a new link, and the quick edit of a row.
import { fail, type ActionFailure, type RequestEvent } from '@sveltejs/kit';
import { formatAmount } from '$lib/domain/limits';
import { SHOWN_PREFIX } from '$lib/domain/links/link-fields';
import type { ListAnswer } from '$lib/domain/links/list-page';
import type { Shortened } from '$lib/domain/links/pasted-rows';
import { isConflict } from '$lib/domain/links/settings';
import { failure, statusOf, type Failure } from '$lib/domain/result';
import { editLink, readLink } from '../../features/links/manage';
import { oncePerForm, oncePerFormIfRoom } from '../../features/access/once';
import { onDomain } from '../../features/origins';
import { orUnavailable } from '../../features/outage';
import { readForm } from '../api/body';
import { noteRetry } from './form-action';
import { readLinkFields, toEditRequest } from './link-form';
import { shortenFromForm } from './shorten-form';

type Outcome = ListAnswer | ActionFailure<ListAnswer>;

/** The link would get a manage token, which a list has no place to show. */
const NO_WORKSPACE = failure('token_required', 'You are in no workspace. Sign in again.');

function refuse(event: RequestEvent, refusal: Failure, answer: ListAnswer = { failure: refusal }): Outcome {
  noteRetry(event, refusal);
  return fail(statusOf(refusal), answer);
}

function createdAnswer({ link, items }: Shortened): ListAnswer {
  if (link) return { created: [link.shortUrl] };
  const created = (items ?? []).flatMap((item) => (item.success ? item.data.shortUrl : []));
  const [first, ...more] = (items ?? []).filter((item) => !item.success);
  if (first === undefined) return { created };
  const refused = `${formatAmount(more.length + 1, 'URL was', 'URLs were')} refused.`;
  return { created, failure: failure(first.reason, `${refused} ${first.url}: ${first.error}`) };
}

export async function answerCreate(event: RequestEvent): Promise<Outcome> {
  const { app } = event.locals;
  // The domain in the address is the list's filter. The form names its own.
  const caller = { ...event.locals.caller, ownDomain: event.locals.caller.arrivedOn };
  const form = await readForm(event.request);
  if (!form.ok) return refuse(event, form);
  if (caller.workspace === null) return refuse(event, NO_WORKSPACE);
  const fields = readLinkFields(form.value);
  const made = await orUnavailable(
    oncePerForm(app, caller, form.value.get('form_key'), [caller.workspace, fields], () =>
      shortenFromForm(app, caller, fields),
    ),
  );
  return made.ok ? createdAnswer(made.value) : refuse(event, made, { creating: { fields, failure: made } });
}

/** As on the manage page, a save names only what was changed, and stops at what someone else has changed since. */
export async function answerQuickEdit(event: RequestEvent, step: 'open' | 'save'): Promise<Outcome> {
  const { app } = event.locals;
  const form = await readForm(event.request);
  if (!form.ok) return refuse(event, form);
  const text = (name: string): string => String(form.value.get(name) ?? '');
  const [caller, code] = [onDomain(app, event.locals.caller, text('ownDomain')), text('code')];
  const before = await orUnavailable(readLink(app, caller, { code }));
  if (!before.ok) return refuse(event, before);
  const link = before.value;
  if (step === 'open') return { editing: { link } };

  const seen = text('seen');
  const draft = { fields: readLinkFields(form.value), shown: readLinkFields(form.value, SHOWN_PREFIX), seen };
  const request = toEditRequest(draft.fields, draft.shown);
  if (request.ok && Object.keys(request.value).length === 0)
    return { done: 'There were no changes to save.' };
  const edited = request.ok
    ? await orUnavailable(
        oncePerFormIfRoom(app, caller, text('form_key'), [caller.ownDomain, code, request.value, seen], () =>
          editLink(app, caller, { code, input: request.value }, { seen }),
        ),
      )
    : request;
  if (edited.ok) return { done: `${caller.ownDomain ?? ''}/${link.code} is saved.` };
  if (isConflict(edited)) draft.seen = edited.seen;
  return refuse(event, edited, { editing: { link, draft, failure: edited } });
}
