// The parts that several of Shlink's calls have.
import { z } from 'zod';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { isoTime } from '$lib/domain/time';
import { validate } from '$lib/domain/validate';
import { onDomain } from '../../../features/origins';
import type { Caller } from '../../../features/services';
import type { Clicks } from '../../../features/statistics/totals';
import { readJson } from '../../api/body';
import { countIn, type Call } from '../protocol';
import { asProblem } from './problems';

/** Shlink passes over the fields that it does not know, so no schema here is strict. */
export async function readBody<T>({ event }: Call, schema: z.ZodType<T>): Promise<Result<T>> {
  const body = await readJson(event.request);
  return body.ok ? validate(schema, body.value) : body;
}

/** In milliseconds. A bare day begins in UTC, and a plus that a query has turned into a space is forgiven. */
export function moment(name: string): z.ZodType<number, string> {
  const error = `${name} must be a date such as 2030-01-01T12:00:00+00:00.`;
  return z
    .string()
    .regex(/^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d(\.\d+)?(Z|[+ -]\d\d:?\d\d))?$/, { error })
    .transform((text) => Date.parse(text.replace(' ', '+')))
    .pipe(z.number({ error }));
}

export function atomTime(time: number | null): string | null {
  return time === null ? null : isoTime(time).replace(/\.\d+Z$/, '+00:00');
}

export function visitsSummary(totals: Clicks | null): object | null {
  return (
    totals && { total: totals.clicks + totals.botClicks, nonBots: totals.clicks, bots: totals.botClicks }
  );
}

/** What Shlink calls its default domain is the one that the client calls. */
export function defaultHost({ arrivedOn, origin }: Caller): string {
  return arrivedOn ?? new URL(origin).host;
}

/** The caller, on the domain that the query names for a code. */
export function onQueryDomain({ app, caller, event }: Call): Caller {
  return onDomain(app, caller, event.url.searchParams.get('domain'));
}

export function aboutLink({ name, event }: Call, refusal: Failure): Failure {
  if (refusal.reason !== 'not_found') return refusal;
  const domain = event.url.searchParams.get('domain') ?? undefined;
  return asProblem(refusal, 404, 'short-url-not-found', 'Short URL not found', { shortCode: name, domain });
}

export function listIn(query: URLSearchParams, name: string): string[] {
  return [...query].flatMap(([key, value]) => (key.replace(/\[\d*\]$/, '') === name && value ? value : []));
}

export interface Paging {
  page: number;
  /** Null for all. */
  size: number | null;
}

export function pagingIn(query: URLSearchParams, defaultSize: number | null): Paging {
  const size = query.get('itemsPerPage') === '-1' ? null : countIn(query.get('itemsPerPage')) || defaultSize;
  return { page: size === null ? 1 : countIn(query.get('page')) || 1, size };
}

export function paginated(data: unknown[], totalItems: number, { page, size }: Paging): object {
  const pagination = {
    currentPage: page,
    pagesCount: size === null ? 1 : Math.max(1, Math.ceil(totalItems / size)),
    itemsPerPage: size ?? totalItems,
    itemsInCurrentPage: data.length,
    totalItems,
  };
  return { data, pagination };
}

/** `orderBy`, such as `title-DESC`, with what `fields` has for its field. */
export function orderIn<T>(
  query: URLSearchParams,
  fields: Record<string, T>,
  byDefault: string,
): Result<{ by: T; descending: boolean }> {
  const [, field = '', direction] = /^(\w+)(?:-(ASC|DESC))?$/.exec(query.get('orderBy') || byDefault) ?? [];
  const by = Object.hasOwn(fields, field) ? fields[field] : undefined;
  if (by !== undefined) return success({ by, descending: direction === 'DESC' });
  const message = `orderBy must be one of ${Object.keys(fields).join(', ')}, followed by -ASC or -DESC.`;
  return failure('invalid_input', message, 'orderBy');
}

export function noContent(): Result<Response> {
  return success(new Response(null, { status: 204 }));
}
