import { json, type RequestEvent } from '@sveltejs/kit';
import { success, type Result } from '$lib/domain/result';
import { requireKey } from '../../../features/access/credentials';
import { redisAnswers } from '../../../features/operating/housekeeping';
import { readOverallTotals } from '../../../features/statistics/totals';
import { answerOrRefuse, findHandler, methodOf, type Handler, type Routes } from '../protocol';
import { editRedirects, getDomains } from './domains';
import { listShortUrls } from './list';
import { notImplemented, problemResponse } from './problems';
import { getRules, setRules } from './redirect-rules';
import { visitsSummary } from './shapes';
import { createShortUrl, deleteShortUrl, editShortUrl, getShortUrl, shortenInOneStep } from './short-urls';
import { deleteTags, getTags, getTagStats, putTag } from './tags';

/** The release whose protocol this is. Clients switch their features on by it. */
const VERSION = '5.1.5';

const health: Handler = async ({ app, caller }) => {
  const isUp = await redisAnswers(app);
  const about = `${caller.origin}/-/about`;
  const links = {
    about,
    project: app.config.FEATURES_OFF.includes('reference') ? about : `${caller.origin}/-/docs`,
  };
  const init = { status: isUp ? 200 : 503, headers: { 'content-type': 'application/health+json' } };
  return success(json({ status: isUp ? 'pass' : 'fail', version: VERSION, links }, init));
};

const visits: Handler = async ({ app, caller }) => {
  const totals = await readOverallTotals(app, caller, {});
  if (!totals.ok) return totals;
  const orphanVisits = visitsSummary({ clicks: 0, botClicks: 0 });
  return success(json({ visits: { nonOrphanVisits: visitsSummary(totals.value), orphanVisits } }));
};

const singleVisits: Handler = async () =>
  notImplemented(
    'Shrink keeps sums and no single visits, so there are none to list or delete. The sums are in visitsSummary, and by day at /api/v1/analytics.',
  );

const mercure: Handler = async () => notImplemented('Shrink has no Mercure hub.', 'mercure-not-configured');

/** A code may have slashes, so what follows one is tried first, as Shlink does. */
const ROUTES: Routes = [
  [/^(?:v[123]\/)?health$/, { GET: health }],
  [/^v[123]\/short-urls$/, { GET: listShortUrls, POST: createShortUrl }],
  [/^v[123]\/short-urls\/(shorten)$/, { GET: shortenInOneStep, PATCH: editShortUrl, DELETE: deleteShortUrl }],
  [
    /^v[123]\/(?:(?:short-urls|tags|domains)\/.+\/visits|visits\/(?:non-)?orphan)$/,
    { GET: singleVisits, DELETE: singleVisits },
  ],
  [/^v[123]\/short-urls\/(.+)\/redirect-rules$/, { GET: getRules, POST: setRules }],
  [/^v[123]\/short-urls\/(.+)$/, { GET: getShortUrl, PATCH: editShortUrl, DELETE: deleteShortUrl }],
  [/^v[123]\/tags$/, { GET: getTags, PUT: putTag, DELETE: deleteTags }],
  [/^v[123]\/tags\/stats$/, { GET: getTagStats }],
  [/^v[123]\/domains$/, { GET: getDomains }],
  [/^v[123]\/domains\/redirects$/, { PATCH: editRedirects }],
  [/^v[123]\/visits$/, { GET: visits }],
  [/^v[123]\/mercure-info$/, { GET: mercure }],
];

async function answer(event: RequestEvent): Promise<Result<Response>> {
  const { locals, params, request, url } = event;
  const found = findHandler(ROUTES, methodOf(event), params.path?.replace(/\/$/, '') ?? '');
  if (!found.ok) return found;
  const [handler, name] = found.value;
  const inQuery = handler === shortenInOneStep ? url.searchParams.get('apiKey') : null;
  const key = inQuery ?? request.headers.get('x-api-key') ?? '';
  const caller =
    handler === health ? success(locals.caller) : await requireKey(locals.app, locals.caller, key);
  return caller.ok ? handler({ app: locals.app, caller: caller.value, event, name }) : caller;
}

export function answerShlink(event: RequestEvent): Promise<Response> {
  return answerOrRefuse(event, () => answer(event), problemResponse);
}
