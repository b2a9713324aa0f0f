import { LIMITS, RATES } from '$lib/domain/limits';
import type { BulkItem, CreatedLink } from '$lib/domain/links/responses';
import { callApi } from '../client/api';
import { CommandError, usageError } from '../client/errors';
import { linesOf } from '../client/lines';
import type { Fields } from '../client/link-flags';
import { note, print, report, type OutputOptions, type Place } from '../client/output';
import { saveLinks } from '../client/saved-tokens';
import { findConnection, type Connection } from '../connection';

/** With fewer, single calls get more links through the rate limits. */
const MIN_BULK_URLS = RATES.create / RATES.bulk + 1;

interface Options extends OutputOptions {
  qr?: boolean;
}

interface Input {
  url: string;
  place: Place;
}

type Outcome = CreatedLink | CommandError;

async function* inputsOf(urls: string[]): AsyncIterable<Input[]> {
  if (urls.length > 0 && urls.join() !== '-') {
    return yield urls.map((url) => ({ url, place: urls.length > 1 ? { input: url } : {} }));
  }
  if (urls.length === 0 && process.stdin.isTTY) {
    throw usageError('Give a URL, or pipe in one a line. “shrink shorten --help” has examples.');
  }
  for await (const lines of linesOf(process.stdin, LIMITS.bodyBytes)) {
    yield lines.map(({ number, text }) => ({ url: text, place: { line: number } }));
  }
}

async function* atMostOne(source: AsyncIterable<Input[]>): AsyncIterable<Input[]> {
  const all: Input[] = [];
  for await (const inputs of source) {
    if (all.push(...inputs.slice(0, 2)) > 1) throw usageError('--alias names one link. Give one URL.');
  }
  yield all;
}

/** Groups of one call each. The bulk route takes a lifetime and no other option. */
function* callsFor(inputs: Input[], fields: Fields): Iterable<Input[]> {
  const allowsBulk = Object.keys(fields).every((field) => field === 'ttl_seconds');
  for (let start = 0; start < inputs.length; start += LIMITS.bulkUrls) {
    const group = inputs.slice(start, start + LIMITS.bulkUrls);
    const fits = Buffer.byteLength(JSON.stringify(group)) < LIMITS.bodyBytes;
    yield* allowsBulk && fits && group.length >= MIN_BULK_URLS ? [group] : group.map((input) => [input]);
  }
}

/** A refused URL is an outcome. Any other failure would meet every URL, and is thrown. */
async function create(
  { origin, adminToken }: Connection,
  urls: string[],
  fields: Fields,
): Promise<Outcome[]> {
  const post = <T>(route: string, body: Fields): Promise<T> => {
    const json = { ...fields, ...body };
    return callApi({ origin, token: adminToken, method: 'POST', path: `/api/v1/shorten${route}`, json });
  };
  if (urls.length > 1) {
    const items = await post<BulkItem[]>('/bulk', { urls });
    return items.map((item) => (item.success ? item.data : new CommandError(item.error, item)));
  }
  const isTagged = Object.keys(fields).some((field) => field.startsWith('utm_'));
  try {
    return [await post<CreatedLink>(isTagged ? '/utm' : '', { url: urls[0] })];
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    if (error.field === 'url' || error.reason === 'too_large') return [error];
    if (error.reason !== 'token_required') throw error;
    throw new CommandError(`Only the admin creates links at ${origin}. Set ADMIN_TOKEN.`, error);
  }
}

async function show(link: CreatedLink, options: Options): Promise<void> {
  await print(options, link, () => [link.shortUrl]);
  if (link.statsToken && !options.json) note(`Statistics token of ${link.code}: ${link.statsToken}`);
  if (options.qr) await (await import('../client/qr')).drawQr(link.shortUrl);
}

export async function shorten(urls: string[], fields: Fields, options: Options): Promise<void> {
  const connection = findConnection();
  let isEmpty = true;
  for await (const inputs of 'customAlias' in fields ? atMostOne(inputsOf(urls)) : inputsOf(urls)) {
    for (const group of callsFor(inputs, fields)) {
      const groupUrls = group.map(({ url }) => url);
      const outcomes = await create(connection, groupUrls, fields).catch((error: unknown) => {
        const line = group[0]?.place.line;
        if (!isEmpty && line && !options.json) note(`Stopped at line ${line}.`);
        throw error;
      });
      isEmpty = false;
      // Before anything is printed: the reader may leave at the first line.
      const links = outcomes.flatMap((outcome) => (outcome instanceof CommandError ? [] : outcome));
      saveLinks(connection.origin, links);
      for (const [index, outcome] of outcomes.entries()) {
        if (outcome instanceof CommandError) report(options, outcome, group[index]?.place);
        else await show(outcome, options);
      }
    }
  }
  if (isEmpty) throw usageError('There is no URL in the arguments or on standard input.');
}
