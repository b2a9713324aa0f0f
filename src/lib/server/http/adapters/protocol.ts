// What the adapters for YOURLS, Shlink and Kutt share. Each fails in its own form, so none lets an error escape.
import type { RequestEvent } from '@sveltejs/kit';
import { BUG, failure, success, type Failure, type Result } from '$lib/domain/result';
import { orUnavailable } from '../../features/outage';
import type { Caller, Services } from '../../features/services';
import { sentMethod } from '../server/before-kit';

/** A request whose key has been checked. */
export interface Call {
  app: Services;
  caller: Caller;
  event: RequestEvent;
  /** What the route's pattern captured. */
  name: string;
}

export type Handler = (call: Call) => Promise<Result<Response>>;

/** The first pattern that fits a path decides. */
export type Routes<H = Handler> = [pattern: RegExp, methods: Partial<Record<string, H>>][];

export function methodOf({ request }: RequestEvent): string {
  return request.method === 'HEAD' ? 'GET' : sentMethod(request);
}

export function findHandler<H>(routes: Routes<H>, method: string, path: string): Result<[H, name: string]> {
  for (const [pattern, methods] of routes) {
    const match = pattern.exec(path);
    if (match === null) continue;
    const handler = Object.hasOwn(methods, method) ? methods[method] : undefined;
    if (handler) return success([handler, match[1] ?? '']);
    return failure(
      'method_not_allowed',
      `This route takes ${Object.keys(methods).join(', ')}, not ${method}.`,
    );
  }
  return failure('not_found', 'Shrink does not have this route.', 'route');
}

export async function answerOrRefuse(
  { request, locals, route }: RequestEvent,
  answer: () => Promise<Result<Response>>,
  refuse: (refusal: Failure) => Response,
): Promise<Response> {
  if (request.method === 'OPTIONS') {
    const headers = {
      'access-control-allow-methods': 'GET, POST, PUT, PATCH, DELETE',
      'access-control-allow-headers': request.headers.get('access-control-request-headers') ?? '',
    };
    return new Response(null, { status: 204, headers });
  }
  const result = await orUnavailable(answer()).catch((error: unknown) => {
    // The route, not the URL, which may hold a key.
    locals.app.log.error({ err: error, route: route.id }, 'A request failed.');
    return BUG;
  });
  if (result.ok) return result.value;
  const response = refuse(result);
  if (result.retryAfterSeconds) response.headers.set('retry-after', String(result.retryAfterSeconds));
  return response;
}

export function plainText(text: string, status = 200): Response {
  return new Response(text, { status, headers: { 'content-type': 'text/plain; charset=utf-8' } });
}

/** As PHP and Express read a number in a query: what is none is 0. */
export function countIn(text: string | null | undefined): number {
  return Math.min(Math.max(parseInt(text ?? '', 10) || 0, 0), 1e9);
}
