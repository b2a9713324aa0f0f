import type { z } from 'zod';
import { BUG, failure, success, type Result } from '$lib/domain/result';
import { decodePath } from '$lib/domain/urls/code';
import { pastedPlace } from '$lib/domain/urls/hosts/own-url';
import type { LinkName } from '$lib/domain/urls/ref';
import { validate } from '$lib/domain/validate';
import { inWorkspace, withToken } from '../../features/access/credentials';
import { createChange } from '../../features/changes/create-change';
import { undoChange } from '../../features/changes/run-change';
import { listLinks } from '../../features/links/lists/search-links';
import { isTagged, shorten, shortenUtm } from '../../features/links/shorten';
import { onDomain, ownPlaces } from '../../features/origins';
import { orUnavailable } from '../../features/outage';
import { NOBODY, type Caller, type Services } from '../../features/services';
import { readAnalytics } from '../../features/statistics/analytics';
import { readStatistics } from '../../features/statistics/statistics';
import { verify } from '../../features/visits/gate';
import { peek } from '../../features/visits/peek';
import {
  changeArguments,
  undoArguments,
  expandArguments,
  listArguments,
  peekArguments,
  periodArguments,
  searchArguments,
  statisticsArguments,
} from './schema';
import type { ToolName } from './tools';

type Fields = Record<string, unknown>;
type Runner = (locals: App.Locals, input: Fields) => Promise<Result<Fields>>;

const LIKE_A_URL = /^[^/]*(:\d*|\.[a-z]{2,})\//i;

/** People hand an assistant the whole short link. Another server's must not be taken for ours of that code. */
function linkOf({ app, caller }: App.Locals, given: string, domain?: string): Result<LinkName> {
  const place = pastedPlace(given, ownPlaces(app, caller));
  if (place) return success({ ownDomain: place.ownDomain, code: decodePath(place.pathname.slice(1)) ?? '' });
  if (!LIKE_A_URL.test(given))
    return success({ ownDomain: onDomain(app, caller, domain).ownDomain, code: given });
  const message = `This is not a short link of ${caller.origin}. Give one of its links, or only the code.`;
  return failure('invalid_input', message, 'code');
}

/** A tool that is about one link. */
function onLink<T extends { code: string; domain?: string }>(
  schema: z.ZodType<T>,
  run: (locals: App.Locals, input: T) => Promise<Result<Fields>>,
): Runner {
  return async (locals, input) => {
    const checked = validate(schema, input);
    if (!checked.ok) return checked;
    const name = linkOf(locals, checked.value.code, checked.value.domain);
    if (!name.ok) return name;
    const { ownDomain, code } = name.value;
    return run({ ...locals, caller: { ...locals.caller, ownDomain } }, { ...checked.value, code });
  };
}

/** A tool that is about many links: those of the key that it is given, or else of the connection's. */
function onLinks<T extends { token?: string; workspace?: string }>(
  schema: z.ZodType<T>,
  run: (app: Services, caller: Caller, call: { input: Omit<T, 'token'> }) => Promise<Result<Fields>>,
): Runner {
  return async ({ app, caller }, input) => {
    const checked = validate(schema, input);
    if (!checked.ok) return checked;
    const { token, ...query } = checked.value;
    const holder = token?.trim() ? await withToken(app, { ...caller, ...NOBODY }, token) : caller;
    return run(app, inWorkspace(holder, query.workspace), { input: query });
  };
}

const periodOfLink = onLink(periodArguments.required({ code: true }), ({ app, caller }, query) =>
  // The caller names the link's domain by now, and a short URL's own goes first.
  readAnalytics(app, caller, { input: { ...query, domain: undefined } }),
);
const periodOfLinks = onLinks(periodArguments, readAnalytics);

const RUNNERS: Record<ToolName, Runner> = {
  shorten_url: ({ app, caller }, input) => (isTagged(input) ? shortenUtm : shorten)(app, caller, { input }),
  expand_url: onLink(expandArguments, ({ app, caller, visit }, { code, password }) =>
    verify(app, caller, { code, input: { password } }, visit),
  ),
  peek_url: onLink(peekArguments, ({ app, caller, visit }, { code, token }) =>
    peek(app, caller, { code, input: { token } }, visit),
  ),
  url_stats: onLink(statisticsArguments, ({ app, caller }, { code, ...query }) =>
    readStatistics(app, caller, { code, input: query }),
  ),
  period_stats: (locals, input) => ('code' in input ? periodOfLink : periodOfLinks)(locals, input),
  list_links: onLinks(listArguments, listLinks),
  search_links: onLinks(searchArguments, listLinks),
  change_links: onLinks(changeArguments, (app, caller, { input: { workspace, ...input } }) =>
    createChange(app, caller, { input }),
  ),
  undo_change: onLinks(undoArguments, (app, caller, { input: { id } }) => undoChange(app, caller, { id })),
};

/** Never throws: the SDK would send the error's own text to the client, and log nothing. */
export async function runTool(locals: App.Locals, name: ToolName, input: Fields): Promise<Result<Fields>> {
  // Some assistants fill in every argument, with null for those that they do not mean.
  const given = Object.fromEntries(Object.entries(input).filter(([, value]) => value !== null));
  try {
    return await orUnavailable(RUNNERS[name](locals, given));
  } catch (error) {
    locals.app.log.error({ err: error, route: '/mcp', tool: name }, 'A request failed.');
    return BUG;
  }
}
