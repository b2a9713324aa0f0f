import type { z } from 'zod';
import type { RateKind } from '$lib/domain/limits';
import type { Reason } from '$lib/domain/result';
import type { Right } from '$lib/domain/workspaces/roles';

/** A right to the link with the call's `code`, which must be spelt exactly unless it is `forgiving`. */
export interface LinkPermission {
  link: 'read' | 'edit';
  forgiving?: true;
}

/** Who may call an operation. `features/access/admit.ts` enforces it, and the admin passes every one. */
export type Permission =
  | 'anyone'
  /** Anyone may call, and a link's token or a key opens what the link hides from visitors. */
  | 'optionalToken'
  /** The same, and the only one beside `anyone` that takes a reporter's key. */
  | 'report'
  /** Whoever `CREATE_ACCESS` lets create links, or workspaces. */
  | 'createLinks'
  | 'createWorkspace'
  /** An editor who may also create links. */
  | 'import'
  /** Anyone with a role in some workspace. */
  | 'member'
  | 'admin'
  /** The admin, or with `PUBLIC_LISTING` a caller without a token. */
  | 'listAll'
  /** The admin, or the holder of the check-up's own token. */
  | 'checkUp'
  | LinkPermission
  /** A right in the caller's workspace, or if it is `named` in the one with the call's `id`. */
  | { workspace: Right | 'any'; named?: true };

/** What `features/operation.ts` enforces before a use case runs. */
export interface Declaration {
  permission: Permission;
  rate?: RateKind;
  /** Input that the schema refuses is not counted, so that a typing mistake does not use up a tight limit. */
  countsValidOnly?: true;
  /** The schema of the input is `body`, or without one `query`. */
  body?: z.ZodType;
  query?: z.ZodObject;
  /**
   * It adds to Redis, so a stranger needs room for it. `input` charges for the input before the use case runs.
   * With `links`, the use case charges for each link that it stores.
   */
  stores?: 'input' | 'links';
  /** It takes an Idempotency-Key. */
  repeatable?: true;
}

/** One status of a route that is not a failure. Without `data`, `json` or `media`, it has no body. */
export interface Answer {
  description: string;
  /** What the success envelope holds. */
  data?: z.ZodType;
  /** The whole body, where it is not the plain envelope. */
  json?: z.ZodType;
  /** The content types of a body that is not JSON. */
  media?: readonly string[];
  /** The headers that it always has, and what they mean. */
  headers?: Record<string, string>;
}

export const EXAMPLE_CODE = 'menu';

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

/** An operation that has a method and a path in the API. Backticks in its texts mark code. */
export interface Route extends Declaration {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  path: string;
  summary: string;
  description: string;
  /** What each `{name}` of the path means. `code` needs no entry. */
  params?: Record<string, string>;
  /** The body is a file of any type, in place of JSON. */
  takesFile?: true;
  /** It takes If-Match. */
  conditional?: true;
  /** It passes each call on to another operation, whose permission and rate limit then apply. */
  dispatches?: true;
  answers: Record<number, Answer>;
  /** Beyond those that follow from its input, its permission and its rate limit. */
  failures?: readonly Reason[];
  example?: Example;
}

export interface Subject {
  name: string;
  description: string;
  /** Each is under the name that it has in a generated client. */
  routes: Record<string, Route>;
}

/** Keeps the exact types of the routes, from which the types of their calls follow. */
export function subject<const Declared extends Subject>(declared: Declared): Declared {
  return declared;
}

/** Every way of creating one link, in any protocol, has this permission and shares this limit. */
export const CREATES = { permission: 'createLinks', rate: 'create', stores: 'links' } as const;

export const BAD_DESTINATION: Reason[] = ['invalid_url', 'private_url', 'own_url', 'blocked_url'];
export const BAD_ALIAS: Reason[] = ['invalid_alias', 'reserved_alias', 'locked'];
export const NOT_ACTIVE: Reason[] = ['not_found', 'expired', 'disabled', 'banned', 'blocked', 'used_up'];

/** The status with which a route answers a success. */
export function successStatus({ answers }: Route): number {
  return Number(Object.keys(answers)[0]);
}
