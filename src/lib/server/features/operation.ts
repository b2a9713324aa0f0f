// Runs a use case behind its declaration. Every way in calls the result: form, REST, MCP and the adapters.
import type { z } from 'zod';
import type { Link } from '$lib/domain/links/link';
import { NO_SUCH_LINK, success, type Result } from '$lib/domain/result';
import { validate } from '$lib/domain/validate';
import type { Declaration, LinkPermission, Permission } from '../operations/declaration';
import { admit, explained } from './access/admit';
import { bytesOf, requireRoom } from './access/budget';
import { refuseReporter, withToken } from './access/credentials';
import { ownedLink, requireOnLink } from './access/link-roles';
import { oncePerKey } from './access/once';
import { findLink } from './links/find-link';
import type { Caller, Services } from './services';

type PathParams<Path> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Record<Name, string> & PathParams<Rest>
  : unknown;

/** The `{names}` in the route's path, and what the permission is about. */
export type Params<D> = (D extends { path: infer Path } ? PathParams<Path> : unknown) &
  (D extends { permission: { link: string } } ? { code: string } : unknown) &
  (D extends { permission: { named: true } } ? { id: string } : unknown);

interface Sent {
  /** The body or the query, not yet checked. */
  input?: unknown;
  /** An `Idempotency-Key`, and the path that it came to. */
  repeat?: { key: string; path: string };
}

export type Call<D> = Params<D> & Sent;

type Input<D> = D extends { body: z.ZodType<infer T> }
  ? T
  : D extends { query: z.ZodType<infer T> }
    ? T
    : unknown;

/** What a use case is given: the checked input, and the link that a link's permission was checked on. */
type Admitted<D> = Params<D> & { input: Input<D> } & (D extends { permission: { link: string } }
    ? { link: Link }
    : unknown);

/** The declared `data` of the answer, unless the route also answers with files. */
type Answered<D> = D extends { answers: infer Answers }
  ? Answers[keyof Answers] extends { data: z.ZodType<infer T>; media?: undefined }
    ? T
    : unknown
  : unknown;

/** `Extra` is what only some ways in can give, such as the visit or an ETag. */
export type Operation<D extends Declaration, T, Extra extends unknown[], S = Services> = ((
  services: S,
  caller: Caller,
  call: Call<D>,
  ...extra: Extra
) => Promise<Result<T>>) & { declaration: D };

/** Enough for what a workspace, a key or a report holds beside its input, with its line of activity. */
const RECORD_BYTES = 1500;

type AnyCall = Sent & { code?: string; id?: string };

async function permittedLink(
  services: Services,
  caller: Caller,
  { link: right, forgiving }: LinkPermission,
  code = '',
): Promise<Result<{ link: Link }>> {
  if (!forgiving) return ownedLink(services, caller, code, right);
  const link = await findLink(services, caller, code);
  if (link === null) return NO_SUCH_LINK;
  return (await requireOnLink(services, caller, link, right)) ?? success({ link });
}

/** Adds what the call itself says about its caller: the workspace that it names, or a token in its input. */
function callerOf(
  services: Services,
  caller: Caller,
  permission: Permission,
  call: AnyCall,
): Caller | Promise<Caller> {
  if (typeof permission === 'object' && 'named' in permission) return { ...caller, workspace: call.id ?? '' };
  const token: unknown =
    (permission === 'optionalToken' || permission === 'report') && Object(call.input).token;
  return typeof token === 'string' ? withToken(services, caller, token) : caller;
}

/**
 * Checks the permission, answers a repeat, counts the call, checks the input and the room for it, and only then runs
 * the use case. A link's permission takes a read of Redis, so there the call is counted first.
 */
export function operation<
  const D extends Declaration,
  T extends Answered<D>,
  Extra extends unknown[],
  S extends Services = Services,
>(
  declaration: D,
  useCase: (
    services: S,
    caller: Caller,
    call: Admitted<D>,
    ...extra: Extra
  ) => Promise<Result<T>> | Result<T>,
): Operation<D, T, Extra, S> {
  const { permission, rate, countsValidOnly, stores, repeatable } = declaration;
  const schema = declaration.body ?? declaration.query;

  async function run(services: S, arrived: Caller, call: AnyCall, ...extra: Extra): Promise<Result<T>> {
    const caller = await callerOf(services, arrived, permission, call);
    const asReporter = permission === 'anyone' || permission === 'report' ? null : refuseReporter(caller);
    if (asReporter) return asReporter;
    const count = (): ReturnType<Services['limit']> | null => (rate ? services.limit(caller, rate) : null);
    const parse = (): Result<unknown> =>
      schema ? validate(schema, call.input === undefined ? {} : call.input) : success(call.input);
    function finish(input: Result<unknown>, link?: Link): Promise<Result<T>> | Result<T> {
      if (!input.ok) return input;
      // A spread with further fields would take V8 several times as long.
      const admitted: unknown = Object.assign({}, call, { input: input.value, link });
      return useCase(services, caller, admitted as Admitted<D>, ...extra);
    }

    if (typeof permission === 'object' && 'link' in permission) {
      const found = (await count()) ?? (await permittedLink(services, caller, permission, call.code));
      return found.ok ? finish(parse(), found.value.link) : explained(caller, found);
    }
    const refusal = await admit(services, caller, permission);
    if (refusal) return explained(caller, refusal);

    async function work(): Promise<Result<T>> {
      const input = (countsValidOnly ? null : await count()) ?? parse();
      if (!input.ok) return input;
      return (
        (countsValidOnly ? await count() : null) ??
        (stores === 'input'
          ? await requireRoom(services, caller, bytesOf(input.value) + RECORD_BYTES)
          : null) ??
        finish(input)
      );
    }
    if (!repeatable || !call.repeat) return work();
    const request = [call.repeat.path, arrived.ownDomain, arrived.workspace, call.input];
    return oncePerKey(services, caller, call.repeat.key, request, work);
  }
  return Object.assign(run, { declaration });
}
