// Asks the old server and Shrink where each link leads. It follows neither answer.
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { formatAmount, formatCount } from '$lib/domain/limits';
import type { Peek } from '$lib/domain/links/responses';
import { allDestinations } from '$lib/domain/rules/types';
import { SECOND_MS } from '$lib/domain/time';
import { codePath } from '$lib/domain/urls/code';
import { findAccess, type Access, type AccessOptions } from '../client/access';
import { callApi } from '../client/api';
import { CommandError, EXIT, usageError } from '../client/errors';
import { note, print, table, type OutputOptions } from '../client/output';
import { startProgress } from '../client/progress';
import { codesToCompare, type Compared } from './compared-codes';
import { oldServer, USER_AGENT, type OldServer } from './old-server';

/** After so many links in a row without an answer, the old server counts as away. */
const MAX_SILENT = 3;
const LEADS_NOWHERE = ['not_found', 'expired', 'disabled', 'banned', 'blocked', 'used_up'];

interface Options extends OutputOptions, AccessOptions {
  domain?: string;
  host?: string;
  rate: number;
  file?: string;
  /** The other server is to replace Shrink. */
  leaving?: boolean;
}

interface OldAnswer {
  status: number;
  location: string | null;
}

/** The first is safe, and so is the second unless the user is leaving Shrink. */
const VERDICTS = {
  same: 'Same',
  only_here: 'Only here',
  different: 'Different',
  missing: 'Missing here',
  unanswered: 'Unanswered',
};
type Verdict = keyof typeof VERDICTS;

/** Servers differ in what they escape, and a browser gets to the same place. */
function sameUrl(one: string, other: string): boolean {
  const bytesOf = (url: string): string =>
    (URL.parse(url)?.href ?? url).replace(/%(?!2[356bf]|3[bdf])([\da-f]{2})/gi, (_, hex: string) =>
      String.fromCharCode(parseInt(hex, 16)),
    );
  return bytesOf(one) === bytesOf(other);
}

/** Asks the old server about one code at a time, at most `rate` a second. Most servers do not count HEAD as a click. */
function gentleAsker(server: OldServer, { rate, host }: Options): (code: string) => Promise<OldAnswer> {
  let nextAt = 0;
  return async (code) => {
    await sleep(Math.max(0, nextAt - Date.now()));
    nextAt = Date.now() + SECOND_MS / rate;
    const question = { path: `/${codePath(code)}`, headers: host ? { host } : {} };
    const head = await server.ask({ ...question, method: 'HEAD' });
    const { status, response } = [405, 501].includes(head.status) ? await server.ask(question) : head;
    const location = status >= 300 && status < 400 && response.headers.location;
    const text = location && Buffer.from(location, 'latin1').toString();
    return { status, location: text ? (URL.parse(text, `${server.address}/`)?.href ?? text) : null };
  };
}

/** Asks Shrink where a code leads now. Returns null if it leads nowhere. */
async function destinationHere(access: Access, domain: string, code: string): Promise<string | null> {
  const path = `/api/v1/peek/${encodeURIComponent(code)}?domain=${encodeURIComponent(domain)}`;
  try {
    const peek = await callApi<Peek>({ ...access, path, headers: { 'user-agent': USER_AGENT } });
    return peek.state === 'active' ? peek.currentDestination : null;
  } catch (error) {
    if (error instanceof CommandError && LEADS_NOWHERE.includes(error.reason)) return null;
    throw error;
  }
}

function judge({ link }: Compared, here: string | null, old: OldAnswer, unknown: OldAnswer): Verdict {
  const { location } = old;
  // A split sends this request to any of its parts.
  const places = link?.rules.some((rule) => rule.split)
    ? allDestinations({ url: link.originalUrl, rules: link.rules })
    : [];
  if (here !== null && location !== null && [here, ...places].some((url) => sameUrl(url, location)))
    return 'same';
  // Kutt sends the visitors of a banned link to a page of its own.
  const isBanned = here === null && URL.parse(location ?? '')?.pathname === '/banned';
  const leadsNowhere =
    [404, 410].includes(old.status) || (old.status === unknown.status && location === unknown.location);
  if (leadsNowhere || isBanned) return here === null ? 'same' : 'only_here';
  return link || here !== null ? 'different' : 'missing';
}

export async function compare(typed: string, options: Options): Promise<void> {
  const [access, server] = [findAccess(options), oldServer(typed, 'The argument')];
  if (server.address === access.origin)
    throw usageError('This is Shrink’s own address. Give the old server’s.');
  if (options.rate < 1 || options.rate > 1000) throw usageError('--rate must be from 1 to 1000.');
  const { domain, codes, unlisted } = await codesToCompare(
    access,
    options.host ?? new URL(server.address).host,
    options,
  );
  const askOld = gentleAsker(server, options);
  const madeUp = randomBytes(8).toString('hex');
  const unknown = await askOld(madeUp);
  const counts = { same: 0, only_here: 0, different: 0, missing: 0, unanswered: 0 };
  const progress = startProgress();
  let [silent, matched, otherStatus] = [0, 0, 0];

  for (const [index, compared] of codes.entries()) {
    const { code, link } = compared;
    const state = link?.state ?? 'missing';
    const old = await askOld(code).catch((error: unknown) => {
      if (++silent === MAX_SILENT) throw error;
      return null;
    });
    const here = await destinationHere(access, domain, code);
    const asUnknown = { ...unknown, location: unknown.location?.replaceAll(madeUp, codePath(code)) ?? null };
    const verdict = old ? judge(compared, here, old, asUnknown) : 'unanswered';
    counts[verdict]++;
    if (old) silent = 0;
    if (verdict === 'same' && here !== null) {
      matched++;
      if (link && old?.status !== link.redirectStatus) otherStatus++;
    }
    if (verdict !== 'same') {
      progress.clear();
      const there = old ? `${old.status} ${old.location ?? ''}`.trim() : 'no answer';
      await print(options, { code, verdict, old, here, state }, () => [
        `${VERDICTS[verdict]}: /${code}`,
        `  ${options.leaving ? 'new' : 'old'}   ${there}`,
        `  here  ${here ?? state.replace('_', ' ')}`,
        ...(compared.reason ? [`  The import skipped it: ${compared.reason.replaceAll('_', ' ')}.`] : []),
      ]);
    }
    progress.show('Comparing', index + 1, codes.length, formatAmount(index + 1, 'link'));
  }
  progress.clear();

  const lost = options.leaving ? counts.only_here : counts.missing + unlisted;
  const isSafe = matched > 0 && counts.different + counts.unanswered + lost === 0;
  if (!isSafe) process.exitCode = EXIT.failed;
  await print(options, { safe: isSafe, compared: codes.length, ...counts }, () => [
    `Compared ${formatAmount(codes.length, 'link')}: those that are here, those that imports skipped${options.file ? ', and those of the file' : ''}.`,
    ...table(
      Object.entries(VERDICTS).map(([verdict, label]) => [label, formatCount(counts[verdict as Verdict])]),
    ),
    isSafe ? 'It is safe to switch.' : 'It is not safe to switch yet.',
  ]);
  if (unlisted > 0)
    note(
      `An import skipped ${formatAmount(unlisted, 'more code')} than Shrink remembers. Give its file with --file.`,
    );
  if (options.json) return;
  if (matched === 0)
    note(`${server.address} redirects none of the links as Shrink does. Check its address, and --host.`);
  if (otherStatus > 0)
    note(
      `${formatAmount(otherStatus, 'link leads', 'links lead')} to the same place with another redirect status, which visitors do not notice.`,
    );
}
