import { LIMITS, RATES } from '$lib/domain/limits';
import { isHeaderRow } from '$lib/domain/links/pasted-lines';
import { readRows, type PastedRow } from '$lib/domain/links/pasted-rows';
import type { BulkItem, CreatedLink } from '$lib/domain/links/responses';
import { nearestAbove } from '$lib/domain/urls/nearest-above';
import { KEY_PREFIX } from '$lib/domain/workspaces/workspace';
import { givenToken } from '../client/access';
import { callApi } from '../client/api';
import { CommandError, usageError } from '../client/errors';
import { linesOf } from '../client/lines';
import type { Fields } from '../client/link-flags';
import { findSet } from '../client/link-set';
import { note, plain, print, report, write, type OutputOptions, type Place } from '../client/output';
import { saveLinks } from '../client/saved-tokens';
import { findConnection, type Connection } from '../connection';

/** With fewer, single calls get more links through the rate limits. */
const MIN_BULK_URLS = RATES.create / RATES.bulk + 1;

interface Options extends OutputOptions {
  token?: string;
  qr?: boolean;
  lineForLine?: boolean;
  csv?: boolean;
}

interface Input extends PastedRow {
  place: Place;
  /** Passed over, and only kept so that the output has a line for it. */
  isBlank?: boolean;
}

type Outcome = CreatedLink | CommandError;

/** Writes an input's share of standard output. A blank line has no outcome. */
type Printer = (input: Input, outcome: Outcome | undefined) => Promise<void>;

async function* inputsOf(urls: string[], asRows: boolean): AsyncIterable<Input[]> {
  const read = (texts: string[]): PastedRow[] => (asRows ? readRows(texts) : texts.map((url) => ({ url })));
  if (urls.length > 0 && urls.join() !== '-') {
    return yield read(urls).map((row, at) => ({ ...row, place: urls.length > 1 ? { input: urls[at] } : {} }));
  }
  if (urls.length === 0 && process.stdin.isTTY) {
    throw usageError('Give a URL, or pipe in one a line. “shrink shorten --help” has examples.');
  }
  for await (const lines of linesOf(process.stdin, LIMITS.bodyBytes, asRows)) {
    const rows = read(lines.map(({ text }) => text));
    yield lines.map(({ number, text }, at) => ({
      url: text,
      ...rows[at],
      place: { line: number },
      isBlank: text === '' || (asRows && number === 1 && isHeaderRow(text)),
    }));
  }
}

async function* atMostOne(source: AsyncIterable<Input[]>): AsyncIterable<Input[]> {
  const all: Input[] = [];
  let urls = 0;
  for await (const inputs of source) {
    for (const input of inputs) {
      if (!input.isBlank && ++urls > 1) throw usageError('--alias names one link. Give one URL.');
      all.push(input);
    }
  }
  yield all;
}

/** Groups of one call each. The bulk route takes a lifetime and no other option. */
function* callsFor(inputs: Input[], fields: Fields): Iterable<Input[]> {
  const allowsBulk = Object.keys(fields).every((field) => field === 'ttl_seconds');
  for (let start = 0; start < inputs.length; start += LIMITS.bulkUrls) {
    const group = inputs.slice(start, start + LIMITS.bulkUrls);
    const fits = Buffer.byteLength(JSON.stringify(group)) < LIMITS.bodyBytes;
    const isPlain = allowsBulk && group.every(({ title }) => title === undefined);
    yield* isPlain && fits && group.length >= MIN_BULK_URLS ? [group] : group.map((input) => [input]);
  }
}

/**
 * Creates links. A refused URL is returned as an outcome. Any other failure would affect every URL, so it is
 * thrown.
 */
async function create(
  { origin, token }: { origin: string; token?: string },
  rows: PastedRow[],
  fields: Fields,
): Promise<Outcome[]> {
  const [first] = rows;
  if (first === undefined) return [];
  const post = <T>(route: string, body: Fields): Promise<T> => {
    const json = { ...fields, ...body };
    return callApi({
      origin,
      token,
      method: 'POST',
      path: `/api/v1/shorten${route}`,
      json,
    });
  };
  if (rows.length > 1) {
    const items = await post<BulkItem[]>('/bulk', { urls: rows.map(({ url }) => url) });
    return items.map((item) => (item.success ? item.data : new CommandError(item.error, item)));
  }
  const own = { url: first.url, ...(first.title && { title: first.title }) };
  const isTagged = Object.keys(fields).some((field) => field.startsWith('utm_'));
  try {
    return [await post<CreatedLink>(isTagged ? '/utm' : '', own)];
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    if ((error.field ?? '') in own || error.reason === 'too_large') return [error];
    if (error.reason !== 'token_required') throw error;
    throw new CommandError(
      `Not everyone creates links at ${origin}. Set ADMIN_TOKEN, or SHRINK_KEY if members may.`,
      error,
    );
  }
}

/**
 * Prints the results as CSV. The header comes with the first row, so that a command that fails at once prints
 * nothing.
 */
async function csvPrinter(): Promise<Printer> {
  const { csvLines, RESULT_CSV_HEADER, resultCsvRow } = await import('$lib/server/formats/links-csv');
  let header = RESULT_CSV_HEADER;
  return async ({ url }, outcome) => {
    // Made plain first: a control character could hide a formula from the check for one.
    const shown =
      outcome instanceof CommandError
        ? { url: plain(url), error: plain(outcome.message) }
        : outcome && { ...outcome, title: plain(outcome.title ?? '') };
    await write(header + csvLines([resultCsvRow(shown)]));
    header = '';
  };
}

function linePrinter(options: Options): Printer {
  return async (_input, outcome) => {
    if (outcome && !(outcome instanceof CommandError))
      await print(options, outcome, () => [outcome.shortUrl]);
    else if (options.lineForLine) await write('\n');
  };
}

async function showExtras(link: CreatedLink, options: Options): Promise<void> {
  if (link.statsToken && !options.json) note(`Statistics token of ${link.code}: ${link.statsToken}`);
  if (options.qr) await (await import('../client/qr')).drawQr(link.shortUrl);
}

/** Finds the saved token of the link that a nested alias lies under. */
async function savedParentToken(
  { origin }: Connection,
  { customAlias, domain }: Fields,
): Promise<string | undefined> {
  if (typeof customAlias !== 'string' || !customAlias.includes('/')) return undefined;
  const { saved } = await findSet(origin, typeof domain === 'string' ? domain : undefined);
  return nearestAbove(customAlias, saved)?.manageToken;
}

/**
 * Chooses the token to create with. A key takes precedence over the admin token, so that the link belongs to its
 * workspace.
 */
async function tokenFor(
  connection: Connection,
  fields: Fields,
  options: Options,
): Promise<string | undefined> {
  const given = givenToken(options) ?? connection.key;
  if (given?.startsWith(KEY_PREFIX)) return given;
  return connection.adminToken ?? given ?? savedParentToken(connection, fields);
}

export async function shorten(urls: string[], fields: Fields, options: Options): Promise<void> {
  const connection = findConnection();
  const source = inputsOf(urls, Boolean(options.lineForLine || options.csv));
  const printOutcome = options.csv ? await csvPrinter() : linePrinter(options);
  const access = { origin: connection.origin, token: await tokenFor(connection, fields, options) };
  let isEmpty = true;
  for await (const inputs of 'customAlias' in fields ? atMostOne(source) : source) {
    for (const group of callsFor(inputs, fields)) {
      const rows = group.filter(({ isBlank }) => !isBlank);
      const outcomes = await create(access, rows, fields).catch((error: unknown) => {
        const line = group[0]?.place.line;
        if (!isEmpty && line && !options.json) note(`Stopped at line ${line}.`);
        throw error;
      });
      isEmpty &&= rows.length === 0;
      // Before anything is printed: the reader may leave at the first line.
      const links = outcomes.flatMap((outcome) => (outcome instanceof CommandError ? [] : outcome));
      saveLinks(connection.origin, links);
      for (const input of group) {
        const outcome = outcomes[rows.indexOf(input)];
        await printOutcome(input, outcome);
        if (outcome instanceof CommandError) report(options, outcome, input.place);
        else if (outcome) await showExtras(outcome, options);
      }
    }
  }
  if (isEmpty) throw usageError('There is no URL in the arguments or on standard input.');
}
