import { fail, type ActionFailure, type RequestEvent } from '@sveltejs/kit';
import { SHOWN_PREFIX, type ManageAction, type ManageAnswer } from '$lib/domain/links/link-fields';
import type { ManagedLink } from '$lib/domain/links/responses';
import { isConflict } from '$lib/domain/links/settings';
import { failure, statusOf, success, type Failure, type Result } from '$lib/domain/result';
import { withToken } from '../../features/access/credentials';
import { onlyReads } from '../../features/access/link-roles';
import { oncePerFormIfRoom } from '../../features/access/once';
import { deleteLink, trashDaysFor } from '../../features/changes/delete-link';
import { restoreLink } from '../../features/changes/trash';
import { mayWithdraw, withdrawHistory } from '../../features/changes/withdraw';
import { maySetCard } from '../../features/links/card';
import { editLink, readLink } from '../../features/links/manage';
import { orUnavailable } from '../../features/outage';
import type { Caller, Services } from '../../features/services';
import { readForm } from '../api/body';
import { noteRetry } from './form-action';
import { readLinkFields, toEditRequest } from './link-form';

type Event = RequestEvent<{ code: string }>;
type Outcome = ManageAnswer | ActionFailure<ManageAnswer>;

const SWITCHES = { enable: { enabled: true }, disable: { enabled: false }, lock: { locked: true } };

/** People paste the whole manage link as often as its token. */
export function readToken(form: FormData): string {
  const typed = form.get('token');
  return typeof typed === 'string' ? typed.slice(typed.lastIndexOf('#') + 1).trim() : '';
}

function refuse(event: Event, refusal: Failure, rest: ManageAnswer = {}): Outcome {
  noteRetry(event, refusal);
  return fail(statusOf(refusal), { ...rest, failure: refusal });
}

/** The rule editor sends its rules as JSON, and only if they changed. The use case checks them. */
function withRules(edit: Result<object>, form: FormData): Result<object> {
  const json = form.get('rules');
  if (!edit.ok || typeof json !== 'string') return edit;
  try {
    return success({ ...edit.value, rules: JSON.parse(json) as unknown });
  } catch {
    return failure('invalid_input', 'The rules could not be read. Reload the page and try again.', 'rules');
  }
}

function cardIn(form: FormData): object {
  return {
    card: Object.fromEntries(
      ['title', 'description', 'image_url'].map((name) => [name, form.get(`card.${name}`)]),
    ),
  };
}

/** What the page needs beside the link in order to show the right controls. */
export function rightsOn(
  app: Services,
  caller: Caller,
  link: ManagedLink,
): Pick<ManageAnswer, 'readOnly' | 'powers'> {
  return {
    readOnly: onlyReads(caller, link),
    powers: {
      trashDays: trashDaysFor(app, caller, link),
      withdraws: mayWithdraw(caller, link),
      setsCard: maySetCard(caller, link),
    },
  };
}

/** The edit that leads back to an entry of the history. Entries are counted from the oldest, which no edit moves. */
function editBackTo({ history }: ManagedLink, number: unknown): Result<object> {
  const entry = history[history.length - Number(number)];
  return entry?.url && !entry.withdrawn
    ? success({
        url: entry.url,
        rules: entry.rules,
        forward_path: entry.forwardPath,
        expired_url: entry.expiredUrl ?? null,
      })
    : failure('not_found', 'The history has no such destination to go back to.', 'entry');
}

/** Answers one of the manage page's forms. Each carries the token in its body, and the answer hands it on. */
export async function answerManageForm(event: Event, action: ManageAction): Promise<Outcome> {
  const { locals, params } = event;
  const form = await readForm(event.request);
  if (!form.ok) return refuse(event, form);
  const token = readToken(form.value);
  const shown = await orUnavailable(withToken(locals.app, locals.caller, token).then(success));
  if (!shown.ok) return refuse(event, shown, { token });
  const caller = shown.value;
  const key = form.value.get('form_key');
  const once = <T>(contents: unknown, work: () => Promise<Result<T>>): Promise<Result<T>> =>
    orUnavailable(
      oncePerFormIfRoom(
        locals.app,
        caller,
        key,
        [action, caller.ownDomain, params.code, token, contents],
        work,
      ),
    );

  if (action === 'restore') {
    const id = String(form.value.get('id'));
    // The link may be in another workspace than the one that the browser has switched to.
    const workspace = String(form.value.get('workspace') ?? '') || null;
    const restored = await once(id, () => restoreLink(locals.app, { ...caller, workspace }, { id }));
    if (!restored.ok) return refuse(event, restored, { token, done: 'delete' });
  }

  const before = await orUnavailable(readLink(locals.app, caller, params));
  if (action === 'delete') {
    // A link that is gone may have been deleted by this very form.
    if (!before.ok && before.reason !== 'not_found') return refuse(event, before, { token });
    const deleted = await once(null, () => deleteLink(locals.app, caller, params));
    return deleted.ok
      ? {
          token,
          done: action,
          deleted: { ...deleted.value, workspace: before.ok ? before.value.workspace : caller.workspace },
        }
      : refuse(event, deleted, {
          token,
          ...(before.ok && { link: before.value, ...rightsOn(locals.app, caller, before.value) }),
        });
  }
  if (!before.ok) return refuse(event, before, { token });
  const opened = { token, link: before.value, ...rightsOn(locals.app, caller, before.value) };
  if (action === 'open') return opened;
  if (action === 'discard' || action === 'restore') return { ...opened, done: action };
  if (action === 'withdraw') {
    const input = { replaced_at: form.value.get('replaced_at') };
    const owner = { ...caller, workspace: before.value.workspace };
    const withdrawn = await orUnavailable(withdrawHistory(locals.app, owner, { ...params, input }));
    return withdrawn.ok
      ? { ...opened, link: { ...before.value, ...withdrawn.value }, done: action }
      : refuse(event, withdrawn, opened);
  }

  const sent = form.value.get('seen');
  const seen = typeof sent === 'string' ? sent : '';
  const draft = { fields: readLinkFields(form.value), shown: readLinkFields(form.value, SHOWN_PREFIX), seen };
  const request =
    action === 'save'
      ? withRules(toEditRequest(draft.fields, draft.shown), form.value)
      : action === 'goBack'
        ? editBackTo(before.value, form.value.get('entry'))
        : success(action === 'card' ? cardIn(form.value) : SWITCHES[action]);
  if (!request.ok) return refuse(event, request, action === 'save' ? { ...opened, draft } : opened);
  if (Object.keys(request.value).length === 0) return { ...opened, done: 'nothing' };
  const edited = await once([request.value, seen], () =>
    editLink(locals.app, caller, { ...params, input: request.value }, { seen }),
  );
  if (!edited.ok && isConflict(edited)) draft.seen = edited.seen;
  if (!edited.ok) return refuse(event, edited, action === 'save' ? { ...opened, draft } : opened);

  // The edit is made, so a failure to read the history again must not hide it, or its new token.
  const { statsToken, ...link } = edited.value;
  const after = ['url', 'rules', 'forward_path', 'expired_url'].some((name) => name in request.value)
    ? await orUnavailable(readLink(locals.app, caller, params))
    : before;
  const { history } = after.ok ? after.value : before.value;
  return { ...opened, link: { ...link, history }, statsToken, done: action };
}
