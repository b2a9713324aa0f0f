import type { z } from 'zod';
import { basePathIn, pathUnder } from '$lib/domain/base-path';
import { BUG, failure, NO_SUCH_LINK, success, type Result } from '$lib/domain/result';
import { validate } from '$lib/domain/validate';
import { withToken } from '../../features/access';
import { isTagged, shorten, shortenUtm } from '../../features/links/shorten';
import { originOfHost } from '../../features/origins';
import { orUnavailable } from '../../features/outage';
import { readStatistics } from '../../features/statistics/statistics';
import { expand } from '../../features/visits/gate';
import { peek } from '../../features/visits/peek';
import { expandArguments, peekArguments, statisticsArguments } from './schema';
import type { ToolName } from './tools';

type Fields = Record<string, unknown>;
type Runner = (locals: App.Locals, input: Fields) => Promise<Result<Fields>>;

/** People hand an assistant the whole short link. Another server's must not be taken for ours of that code. */
function codeOf({ app, caller }: App.Locals, given: string): Result<string> {
  if (!given.includes('/')) return success(given);
  const url = URL.parse(given.includes('://') ? given : `http://${given}`);
  const origin = url && originOfHost(app, caller, url.host);
  const path = url && origin ? pathUnder(basePathIn(origin), url.pathname) : null;
  if (path === null) {
    const message = `This is not a short link of ${caller.origin}. Give one of its links, or only the code.`;
    return failure('invalid_input', message, 'code');
  }
  try {
    return success(decodeURIComponent(path.slice(1)));
  } catch {
    return NO_SUCH_LINK;
  }
}

/** A tool that is about one link. */
function onLink<T extends { code: string }>(
  schema: z.ZodType<T>,
  run: (locals: App.Locals, input: T) => Promise<Result<Fields>>,
): Runner {
  return async (locals, input) => {
    const checked = validate(schema, input);
    if (!checked.ok) return checked;
    const code = codeOf(locals, checked.value.code);
    return code.ok ? run(locals, { ...checked.value, code: code.value }) : code;
  };
}

const RUNNERS: Record<ToolName, Runner> = {
  shorten_url: ({ app, caller }, input) => (isTagged(input) ? shortenUtm : shorten)(app, caller, input),
  expand_url: onLink(expandArguments, ({ app, caller, visit }, { code, ...answers }) =>
    expand(app, caller, code, visit, answers),
  ),
  peek_url: onLink(peekArguments, ({ app, caller, visit }, { code, token }) =>
    peek(app, withToken(app, caller, token), code, visit),
  ),
  url_stats: onLink(statisticsArguments, ({ app, caller }, { code, ...query }) =>
    readStatistics(app, caller, code, query),
  ),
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
