// From an HTTP request to a call of an operation, as its route declares it.
import type { RequestEvent } from '@sveltejs/kit';
import { success, type Result } from '$lib/domain/result';
import type { Call, Operation, Params } from '../../features/operation';
import { successStatus, type Route } from '../../operations/declaration';
import { readJson } from './body';
import { readQuery, respond } from './respond';

/** The compiler checks that the route's folder names every parameter that the operation needs. */
type Arrival<D> = Pick<RequestEvent, 'request' | 'url' | 'locals'> & { params: Params<D> & object };

type Served<D extends Route, T, Extra extends unknown[]> = Operation<D, T, Extra, App.Locals['app']>;

export async function callOperation<D extends Route, T, Extra extends unknown[]>(
  { request, url, locals, params }: Arrival<NoInfer<D>>,
  operation: Served<D, T, Extra>,
  ...extra: Extra
): Promise<Result<T>> {
  const { body, query } = operation.declaration;
  const input = body ? await readJson(request) : success(query && readQuery(url));
  if (!input.ok) return input;
  const key = request.headers.get('idempotency-key');
  const call: Call<D> = {
    ...params,
    input: input.value,
    repeat: key ? { key, path: url.pathname } : undefined,
  };
  return operation(locals.app, locals.caller, call, ...extra);
}

/** Answers with the operation's result in the envelope. */
export async function answer<D extends Route, T, Extra extends unknown[]>(
  event: Arrival<NoInfer<D>>,
  operation: Served<D, T, Extra>,
  ...extra: Extra
): Promise<Response> {
  return respond(await callOperation(event, operation, ...extra), successStatus(operation.declaration));
}

/** The handler for a route that needs nothing more. */
export function serve<D extends Route, T>(
  operation: Served<D, T, []>,
): (event: Arrival<D>) => Promise<Response> {
  return (event) => answer(event, operation);
}
