import type { Link } from '$lib/domain/links/link';
import { statusOf, success, type Failure, type Result } from '$lib/domain/result';
import { isoTime } from '$lib/domain/time';
import { pastedLink } from '$lib/domain/urls/hosts/own-url';
import type { Visit } from '$lib/domain/visits/visit';
import { openLink } from '../../../features/links/manage';
import { pageOfLinks, type PageQuery } from '../../../features/links/lists/numbered-pages';
import { shortenOrReuse } from '../../../features/links/reuse';
import { shortUrlOf } from '../../../features/links/views';
import { ownPlaces } from '../../../features/origins';
import type { Caller, Services } from '../../../features/services';
import {
  oneWithTotals,
  readOverallTotals,
  withTotals,
  type CountedLink,
} from '../../../features/statistics/totals';
import { peek } from '../../../features/visits/peek';
import { countIn } from '../protocol';
import type { Answer, Fields } from './output';
import { operation } from '../../../features/operation';

/** The release whose protocol this is. */
const VERSION = '1.10.5';
const OK = { statusCode: '200', message: 'success' };
const NOT_SIMPLE = 'Need either XML or JSON format for stats';
const NOT_FOUND = 'Error: short URL not found';

const ORDERS = new Map<string | undefined, Pick<PageQuery, 'by' | 'descending'>>([
  ['bottom', { by: 'clicks', descending: false }],
  ['last', { by: 'createdAt', descending: true }],
  ['rand', { by: 'chance', descending: true }],
  ['random', { by: 'chance', descending: true }],
]);

interface Call {
  app: Services;
  caller: Caller;
  params: Map<string, string>;
  visit: Visit;
}

function dateOf({ createdAt }: Link): string {
  return isoTime(createdAt).slice(0, 19).replace('T', ' ');
}

function linkFields({ app, caller }: Call, { link, totals }: CountedLink): Fields {
  return {
    shorturl: shortUrlOf(app, caller, link),
    url: link.url,
    title: link.title ?? '',
    timestamp: dateOf(link),
    ip: '',
    clicks: totals?.clicks ?? '',
  };
}

/** `shorturl` is a keyword, or a whole short link on any of this server's domains. */
function named({ app, caller, params }: Call): [Caller, { code: string }] {
  const typed = params.get('shorturl')?.trim() ?? '';
  const pasted = typed.includes('://') ? pastedLink(typed, ownPlaces(app, caller)) : null;
  return pasted
    ? [{ ...caller, ownDomain: pasted.ownDomain }, { code: pasted.code }]
    : [caller, { code: typed }];
}

function refusedLink(refusal: Failure): Result<Answer> {
  const isKeyword = refusal.field === 'customAlias';
  if (!isKeyword && statusOf(refusal) !== 400) return refusal;
  const ofUrl = refusal.reason === 'own_url' ? 'error:noloop' : 'error:nourl';
  const code = isKeyword ? 'error:keyword' : refusal.field === 'title' ? 'error:title' : ofUrl;
  // Empty, so that a script which ignores the status does not take a sentence for its link.
  return success({
    fields: { status: 'fail', code, message: refusal.message, errorCode: '400', statusCode: '400' },
    simple: '',
  });
}

async function shorturl({ app, caller, params }: Call): Promise<Result<Answer>> {
  const made = await shortenOrReuse(app, caller, {
    input: {
      url: params.get('url') ?? '',
      customAlias: params.get('keyword')?.trim() || null,
      title: params.get('title')?.replace(/\s+/g, ' '),
    },
  });
  if (!made.ok) return refusedLink(made);
  const { link } = made.value;
  const [title, short] = [link.title ?? '', shortUrlOf(app, caller, link)];
  const fields = {
    status: 'success',
    code: '',
    message: `${link.url} added to database`,
    errorCode: '',
    statusCode: '200',
    url: { keyword: link.code, url: link.url, title, date: dateOf(link), ip: '' },
    title,
    shorturl: short,
  };
  return success({ fields, simple: short });
}

async function expand(call: Call): Promise<Result<Answer>> {
  const { app, visit } = call;
  const [caller, { code }] = named(call);
  const found = (keyword: string, short: string, longurl: string, title: string): Result<Answer> =>
    success({ fields: { keyword, shorturl: short, longurl, title, ...OK }, simple: longurl });
  const own = await openLink(app, caller, { code });
  if (own.ok)
    return found(own.value.code, shortUrlOf(app, caller, own.value), own.value.url, own.value.title ?? '');

  // Whoever may not read a link still learns what its preview shows to all.
  const seen = own.reason === 'forbidden' ? await peek(app, caller, { code }, visit) : own;
  if (seen.ok)
    return seen.value.originalUrl
      ? found(seen.value.code, seen.value.shortUrl, seen.value.originalUrl, '')
      : own;
  if (statusOf(seen) !== 404) return seen;
  return success({ fields: { keyword: code, message: NOT_FOUND, errorCode: '404' }, simple: 'not found' });
}

async function urlStats(call: Call): Promise<Result<Answer>> {
  const link = await openLink(call.app, ...named(call));
  if (!link.ok && link.reason !== 'not_found') return link;
  const fields: Fields = link.ok
    ? { ...OK, link: linkFields(call, await oneWithTotals(call.app, call.caller, link.value)) }
    : { statusCode: '404', message: NOT_FOUND };
  return success({ fields, simple: NOT_SIMPLE });
}

async function sums({ app, caller }: Call): Promise<Result<Fields>> {
  const totals = await readOverallTotals(app, caller, {});
  return totals.ok ? success({ total_links: totals.value.links, total_clicks: totals.value.clicks }) : totals;
}

async function stats(call: Call): Promise<Result<Answer>> {
  const { app, caller, params } = call;
  const totals = await sums(call);
  if (!totals.ok) return totals;
  const [skip, count] = [countIn(params.get('start')), countIn(params.get('limit'))];
  const order = ORDERS.get(params.get('filter')) ?? { by: 'clicks', descending: true };
  const page =
    count > 0 ? await pageOfLinks(app, caller, {}, { skip, count, ...order }) : success({ links: [] });
  if (!page.ok) return page;
  const links = (await withTotals(app, caller, page.value.links)).map(
    (each, index) => [`link_${index + 1}`, linkFields(call, each)] as const,
  );
  const fields = {
    ...(links.length > 0 && { links: Object.fromEntries(links) }),
    stats: totals.value,
    ...OK,
  };
  return success({ fields, simple: NOT_SIMPLE });
}

async function dbStats(call: Call): Promise<Result<Answer>> {
  const totals = await sums(call);
  return totals.ok ? success({ fields: { 'db-stats': totals.value, ...OK }, simple: NOT_SIMPLE }) : totals;
}

const readVersion = operation({ permission: 'anyone', rate: 'api' }, () =>
  success({ fields: { version: VERSION }, simple: VERSION }),
);

const version = ({ app, caller }: Call): Promise<Result<Answer>> => readVersion(app, caller, {});

export const ACTIONS = new Map<string | undefined, (call: Call) => Promise<Result<Answer>>>(
  Object.entries({ shorturl, expand, 'url-stats': urlStats, stats, 'db-stats': dbStats, version }),
);
