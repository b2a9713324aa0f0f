import { fail, type ActionFailure, type RequestEvent } from '@sveltejs/kit';
import { statusOf, type Failure, type Result } from '$lib/domain/result';
import { oncePerFormIfRoom } from '../../features/access/once';
import { orUnavailable } from '../../features/outage';
import { readForm } from '../api/body';

export type TypedFields = Record<string, string | undefined>;

/** Puts a refusal's `Retry-After`, if it has one, on the page that shows it. */
export function noteRetry({ setHeaders }: Pick<RequestEvent, 'setHeaders'>, refusal: Failure): void {
  if (refusal.retryAfterSeconds) setHeaders({ 'retry-after': String(refusal.retryAfterSeconds) });
}

export type RefusedForm = ActionFailure<{ failure: Failure; typed: TypedFields }>;

/** Runs a feature on a form's text fields. A refusal comes back with them, so that nothing typed is lost. */
export async function runForm<T, Answer>(
  { request, setHeaders, locals, url }: RequestEvent,
  act: (typed: TypedFields, form: FormData) => Promise<Result<T>>,
  answer: (value: T, typed: TypedFields) => Answer | Promise<Answer>,
  { changesKeys = false } = {},
): Promise<Answer | RefusedForm> {
  const form = await readForm(request);
  const typed: TypedFields = Object.fromEntries(
    [...(form.ok ? form.value : [])].flatMap(([name, value]) =>
      // A browser counts a line break as one character, and sends two.
      typeof value === 'string' ? [[name, value.replaceAll('\r\n', '\n')]] : [],
    ),
  );
  // A second tap on such a form may still carry the cookie of the keys from before the first.
  const sender = changesKeys ? { ...locals.caller, memberships: [] } : locals.caller;
  const actOnce = (fields: FormData): Promise<Result<T>> =>
    oncePerFormIfRoom(locals.app, sender, typed.form_key, [url.pathname, url.search, typed], () =>
      act(typed, fields),
    );
  const result = form.ok ? await orUnavailable(actOnce(form.value)) : form;
  if (result.ok) return answer(result.value, typed);
  noteRetry({ setHeaders }, result);
  return fail(statusOf(result), { failure: result, typed });
}

/** Runs a form whose answer is a sentence. */
export function answerForm<T>(
  event: RequestEvent,
  act: (typed: TypedFields, form: FormData) => Promise<Result<T>>,
  describe: (value: T) => string,
): Promise<{ done: string } | RefusedForm> {
  return runForm(event, act, (value) => ({ done: describe(value) }));
}
