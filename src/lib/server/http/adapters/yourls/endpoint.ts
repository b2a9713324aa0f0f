import type { RequestEvent } from '@sveltejs/kit';
import { failure, statusOf, success, type Failure, type Result } from '$lib/domain/result';
import { requireKey, requireSignature } from '../../../features/access/credentials';
import type { Caller } from '../../../features/services';
import { readForm } from '../../api/body';
import { nothingCreated } from '../older-clients';
import { answerOrRefuse, methodOf } from '../protocol';
import { ACTIONS } from './actions';
import { hasBadCallback, render, type Answer } from './output';

const FORM_TYPE = /^(application\/x-www-form-urlencoded|multipart\/form-data)/i;

const WRONG_METHOD = failure('method_not_allowed', 'This route takes GET and POST.');
const NO_ACTION = failure('invalid_input', 'Unknown or missing "action" parameter');
const BAD_CALLBACK = failure('invalid_input', 'Invalid callback parameter');

function refusalOf(refusal: Failure): Answer {
  const status = statusOf(refusal);
  const message = status === 401 ? 'Please log in' : refusal.message;
  return { fields: { message, errorCode: String(status === 401 ? 403 : status) }, simple: message };
}

function authenticate({ app, caller }: App.Locals, params: Map<string, string>): Promise<Result<Caller>> {
  const [signature, timestamp] = [params.get('signature'), params.get('timestamp')];
  return signature && timestamp
    ? requireSignature(app, caller, { signature, timestamp, algorithm: params.get('hash') || undefined })
    : requireKey(app, caller, signature);
}

/** Adds the body's fields to `params`, over the query's, as PHP does. */
async function answer(event: RequestEvent, params: Map<string, string>): Promise<Result<Response>> {
  const { request, locals } = event;
  if (!['GET', 'POST'].includes(methodOf(event))) return WRONG_METHOD;
  if (request.method === 'POST' && FORM_TYPE.test(request.headers.get('content-type') ?? '')) {
    const form = await readForm(request);
    if (!form.ok) return form;
    for (const [name, value] of form.value) if (typeof value === 'string') params.set(name, value);
  }
  if (hasBadCallback(params)) return BAD_CALLBACK;
  const caller = await authenticate(locals, params);
  if (!caller.ok) return caller;
  const action = ACTIONS.get(params.get('action'));
  if (action === undefined) return NO_ACTION;
  if (params.get('action') === 'shorturl' && locals.visit.speculative) return success(nothingCreated());
  const done = await action({ app: locals.app, caller: caller.value, params, visit: locals.visit });
  return done.ok ? success(render(params, done.value)) : done;
}

export function answerYourls(event: RequestEvent): Promise<Response> {
  const params = new Map(event.url.searchParams);
  return answerOrRefuse(
    event,
    () => answer(event, params),
    (refusal) => render(params, refusalOf(refusal)),
  );
}
