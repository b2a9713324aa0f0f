import type { z } from 'zod';
import type { RateKind } from '$lib/domain/limits';
import type { Reason } from '$lib/domain/result';
import type { Right } from '$lib/domain/workspaces/roles';

/** One status of a route that is not a failure. Without `data`, `json` or `media`, it has no body. */
export interface Answer {
  description: string;
  /** What the success envelope holds. */
  data?: z.ZodType;
  /** The whole body, where it is not the plain envelope. */
  json?: z.ZodType;
  /** The content types of a body that is not JSON. */
  media?: string[];
  /** The headers that it always has, and what they mean. */
  headers?: Record<string, string>;
}

/** A call that succeeds on a server that has the link `menu`. `{origin}` in a value is the server's own. */
interface Example {
  /** `code` is `menu` unless it is given. One that starts with `$` is a shell variable. */
  params?: Record<string, string>;
  query?: Record<string, string>;
  body?: unknown;
  /** The text of the file, for a route that takes one. */
  file?: string;
  /** The file in which curl keeps an answer that is not text. */
  output?: string;
}

/** One method of one path, with the schemas that the server itself uses. Backticks in its texts mark code. */
export interface Route {
  /** The name of the call in a generated client. */
  id: string;
  method: 'GET' | 'POST' | 'PATCH' | 'DELETE';
  path: string;
  summary: string;
  description: string;
  /** Whose token it takes. The admin's serves wherever an owner's does, and so does a key that has the `right`. */
  token?: { of: 'owner' | 'admin'; optional?: true; right?: Right | 'any' };
  rate?: RateKind | 'byTool';
  /** What each `{name}` of the path means. `code` needs no entry. */
  params?: Record<string, string>;
  query?: z.ZodObject;
  body?: z.ZodType;
  /** The body is a file of any type, in place of JSON. */
  takesFile?: true;
  /** It takes an Idempotency-Key. */
  repeatable?: true;
  /** It takes If-Match. */
  conditional?: true;
  answers: Record<number, Answer>;
  /** Beyond those that follow from having a body, a query, a token or a rate limit. */
  failures?: Reason[];
  example?: Example;
}

/** For a route that creates links, which CREATE_ACCESS can close to all but the admin. */
export function creates(route: Route): Route {
  const failures: Reason[] = [...(route.failures ?? []), 'token_required', 'not_found'];
  return { ...route, token: { of: 'admin', optional: true, right: 'create' }, failures };
}

export interface Subject {
  name: string;
  description: string;
  routes: Route[];
}
