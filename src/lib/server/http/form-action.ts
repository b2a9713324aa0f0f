import { fail, type ActionFailure, type RequestEvent } from '@sveltejs/kit';
import { statusOf, type Failure, type Result } from '$lib/domain/result';
import { orUnavailable } from '../features/outage';
import { readForm } from './body';

export type TypedFields = Record<string, string | undefined>;

/** Runs a feature on a form's text fields. A refusal comes back with them, so that nothing typed is lost. */
export async function answerForm<T>(
  { request, setHeaders }: RequestEvent,
  act: (typed: TypedFields) => Promise<Result<T>>,
  describe: (value: T) => string,
): Promise<{ done: string } | ActionFailure<{ failure: Failure; typed: TypedFields }>> {
  const form = await readForm(request);
  const typed: TypedFields = Object.fromEntries(
    [...(form.ok ? form.value : [])].flatMap(([name, value]) =>
      // A browser counts a line break as one character, and sends two.
      typeof value === 'string' ? [[name, value.replaceAll('\r\n', '\n')]] : [],
    ),
  );
  const result = form.ok ? await orUnavailable(act(typed)) : form;
  if (result.ok) return { done: describe(result.value) };
  if (result.retryAfterSeconds) setHeaders({ 'retry-after': String(result.retryAfterSeconds) });
  return fail(statusOf(result), { failure: result, typed });
}
