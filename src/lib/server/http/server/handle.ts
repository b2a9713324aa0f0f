import type { Handle, HandleServerError, RequestEvent } from '@sveltejs/kit';
import { BUG, failure, NO_SUCH_ROUTE, success, type Failure } from '$lib/domain/result';
import { decodePath } from '$lib/domain/urls/code';
import { withoutParameter } from '$lib/domain/urls/destinations/query';
import { isSpeculative } from '$lib/domain/visits/visit';
import { isPathOff } from '$lib/domain/optional-features';
import { withToken, withTokenOrSecret } from '../../features/access/credentials';
import { orUnavailable, RETRY_AFTER_SECONDS, UNAVAILABLE } from '../../features/outage';
import { errorCode, isOutage } from '../../platform/errors';
import { deleteByCode, shadowedCode } from '../api/delete-by-code';
import { failureResponse, methodRefusal } from '../api/respond';
import { resumeSession } from '../sessions/session';
import { outcomeResponse } from './answers';
import { basePathOf } from './base-path';
import { API_PATH, sentMethod } from './before-kit';
import { bearerIn, callerOf } from './caller';
import { allowAnyFormTarget, CORS_HEADERS, NO_STORE, SECURITY_HEADERS } from './headers';
import { countOutcome, logRequest, routeName, SHORT_LINK_ROUTE, timeRedirect } from './observe';
import { isCrossSite } from './origin-check';
import { answerSharedName } from './shared-names';
import { resolvePage } from './prefix-paths';
import { asksForReference, referenceResponse } from './reference-cache';

type Resolve = Parameters<Handle>[0]['resolve'];

const BROKEN_PATH = failure('invalid_input', 'The path is not percent-encoded UTF-8. Write a % as %25.');

const SWITCHED_OFF = failure('not_found', 'The operator has switched this feature off.');

const TAKES_A_DOMAIN = /^\/(api\/|-\/(?!new))/;

const KUTT_ROUTE = '/(protocols)/api/[...path]';
const KUTT_PATH = /^(v2\/)?(links|users|domains|health)(\/|$)/;

/**
 * Kutt has only a part of `/api`. Not a param matcher: SvelteKit imports those outside its error handling, so after a
 * rebuild the first request would end the process.
 */
function narrowKuttRoute({ route, params }: RequestEvent): void {
  if (route.id === KUTT_ROUTE && !KUTT_PATH.test(params.path ?? '')) route.id = null;
}

/** Other shorteners' protocols have their own place for a key, their own preflight and their own errors. */
function speaksOtherProtocol({ route }: RequestEvent): boolean {
  return route.id?.startsWith('/(protocols)/') ?? false;
}

function isSwitchedOff({ locals, route }: RequestEvent): boolean {
  return isPathOff(locals.app.config.FEATURES_OFF, route.id);
}

/** Fills in who is calling, and gives the origin that the request asked for. */
function identify({ locals, request, url, platform, getClientAddress }: RequestEvent): string {
  const { clients } = locals.app;
  const headers = Object.fromEntries(request.headers);
  const peer = getClientAddress() ?? '';
  const requestedOrigin = clients.origin(peer, headers) ?? `http://${url.host}`;
  // The query of a short link and of its preview is the visitor's own.
  const query = TAKES_A_DOMAIN.test(url.pathname) ? url.searchParams : null;
  locals.caller = callerOf(locals.app, peer, headers, requestedOrigin, query);
  locals.basePath = basePathOf(locals.app, platform?.req);

  locals.visit = {
    address: locals.caller.address,
    country: clients.country(peer, headers),
    headers,
    // A `domain` that names the link is no part of the visit, and must not be forwarded.
    query: query ? withoutParameter(url.search.slice(1), 'domain') : url.search.slice(1),
    speculative: isSpeculative(request.method, headers),
  };
  return requestedOrigin;
}

/** A key is looked up in Redis. A short link's token is its destination's business. */
async function readBearer(event: RequestEvent): Promise<Failure | null> {
  const { locals, request, route } = event;
  const token = bearerIn(request.headers.get('authorization'));
  if (token === undefined || route.id === SHORT_LINK_ROUTE || speaksOtherProtocol(event)) return null;
  // The check-up has a token of its own, and must be able to say that given secrets cannot be checked.
  const caller = await orUnavailable(
    route.id === '/api/v1/doctor'
      ? withToken(locals.app, locals.caller, token).then(success)
      : withTokenOrSecret(locals.app, locals.caller, token),
  );
  if (caller.ok) locals.caller = caller.value;
  return caller.ok ? null : caller;
}

/** Turns whatever SvelteKit itself answers under the API into JSON. */
async function answerApi(event: RequestEvent, resolve: Resolve): Promise<Response> {
  if (speaksOtherProtocol(event) && !event.isDataRequest) return resolve(event);
  const method = sentMethod(event.request);
  if (method === 'OPTIONS') return new Response(null, { status: 204 });
  if (decodePath(event.url.pathname) === null) return failureResponse(BROKEN_PATH);
  if (event.route.id === null || event.isDataRequest) {
    return failureResponse(NO_SUCH_ROUTE);
  }
  const shadowed = shadowedCode(event);
  if (shadowed !== null) return deleteByCode(event, shadowed);
  if (isSwitchedOff(event)) return failureResponse(SWITCHED_OFF);
  const response = await resolve(event);
  if (event.locals.outage) return failureResponse(UNAVAILABLE);
  if (response.status === 500) return failureResponse(BUG);
  return response.status === 405 ? methodRefusal(method, response.headers.get('allow') ?? '') : response;
}

async function answerPage(event: RequestEvent, resolve: Resolve, requestedOrigin: string): Promise<Response> {
  const { request, locals } = event;
  const reads = request.method === 'GET' || request.method === 'HEAD';
  const homeUrl = locals.app.blocks.unlessBlocked(
    locals.app.domains.settings(locals.caller.arrivedOn)?.homeUrl,
  );
  if (homeUrl && reads && event.url.pathname === '/' && !event.isDataRequest) {
    return new Response(null, { status: 302, headers: { location: homeUrl } });
  }
  // A short link takes no form: it only passes one on.
  if (
    !reads &&
    event.route.id !== SHORT_LINK_ROUTE &&
    isCrossSite(locals.visit.headers, [requestedOrigin, locals.caller.origin])
  ) {
    return failureResponse(
      failure('cross_site', 'This form came from another site. Use the form on this one.'),
    );
  }
  if (isSwitchedOff(event)) return outcomeResponse(event, { kind: 'not_found' });
  if (asksForReference(event)) return referenceResponse(event, () => resolvePage(event, resolve));
  await resumeSession(event);
  const response = await resolvePage(event, resolve);
  if (event.route.id === '/preview/[code]') allowAnyFormTarget(response.headers);
  return locals.outage ? outcomeResponse(event, { kind: 'unavailable' }) : response;
}

function observe(
  { locals, request, route: { id }, params }: RequestEvent,
  status: number,
  startedAtMs: number,
): void {
  const { app, outcome, caller } = locals;
  const route = routeName(id);
  if (outcome === undefined) app.metrics.requests.inc({ route, status });
  else {
    countOutcome(app, outcome);
    if (app.metrics.timesNext()) timeRedirect(app, startedAtMs);
  }
  if (app.config.LOG_REQUESTS === 'off') return;
  const code = params.code ?? params.slug;
  logRequest(app, { method: sentMethod(request), route, code, status, address: caller.address, startedAtMs });
}

/** What every request to SvelteKit goes through, once `locals.app` is set. */
export const handleRequest: Handle = async ({ event, resolve }) => {
  const startedAtMs = performance.now();
  narrowKuttRoute(event);
  const requestedOrigin = identify(event);
  const isApi = API_PATH.test(event.url.pathname);
  const refusal = await readBearer(event);
  const response = refusal
    ? failureResponse(refusal)
    : ((await answerSharedName(event)) ??
      (await (isApi ? answerApi(event, resolve) : answerPage(event, resolve, requestedOrigin))));
  if (!event.isSubRequest) observe(event, response.status, startedAtMs);

  // A short link's redirect stays bare, as in the fast path: a referrer policy would reach the destination.
  const isShortLink = event.route.id === SHORT_LINK_ROUTE || event.locals.outcome !== undefined;
  if (isShortLink && response.headers.has('location')) return response;
  const defaults = {
    ...SECURITY_HEADERS,
    ...(isApi && CORS_HEADERS),
    'cache-control': NO_STORE,
    ...(response.status === 503 && { 'retry-after': String(RETRY_AFTER_SECONDS) }),
  };
  for (const [name, value] of Object.entries(defaults)) {
    if (!response.headers.has(name)) response.headers.set(name, value);
  }
  return response;
};

export const reportError: HandleServerError = ({ error, event, status, message }) => {
  if (status < 500) return { message };
  if (isOutage(error)) {
    event.locals.outage = true;
    return { message: UNAVAILABLE.message };
  }
  const advice = errorCode(error) === 'ERR_MODULE_NOT_FOUND' ? ' After a new build, restart Shrink.' : '';
  // The route, not the URL, which may hold a token.
  event.locals.app.log.error({ err: error, route: event.route.id }, `A request failed.${advice}`);
  return { message: BUG.message };
};
