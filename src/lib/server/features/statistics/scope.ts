// Which aggregates answer a question about a period, for a caller who may ask it.
import { formatCount, LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { failure, success, type Result } from '$lib/domain/result';
import type { AnalyticsQuery } from '$lib/domain/statistics/analytics';
import { refOf } from '$lib/domain/urls/ref';
import { domainSum, SERVER_SUM, workspaceSum } from '$lib/domain/urls/sums';
import { allLinks, countInScope } from '../../storage/links/lists/walk-links';
import { readWorkspaces } from '../../storage/workspaces/workspaces';
import { requireRight } from '../access/admit';
import { inWorkspace, refuseReporter } from '../access/credentials';
import { may, mayReport } from '../access/permissions';
import { findLink } from '../links/find-link';
import { onDomain, setNamed } from '../origins';
import type { Caller, Services, Uses } from '../services';
import { openStatistics, type StatisticsAccess } from './statistics';

const TOO_MANY = failure(
  'invalid_input',
  `More than ${formatCount(LIMITS.summedLinks)} links would have to be added up one by one. Ask for a whole workspace or domain, or for a tag with fewer links.`,
  'tag',
);

export interface Scope {
  zone: string;
  workspace: string | null;
  /** Of links, or of one sum. */
  refs: string[];
  /** Whether a link may be named among the top ones. */
  holds(link: Link): boolean;
  /** Only for one link. */
  access?: StatisticsAccess;
}

export async function zoneOf(
  { config, store }: Uses<'config' | 'store'>,
  workspace: string | null,
): Promise<string> {
  const [stored] = await readWorkspaces(store, workspace === null ? [] : [workspace]);
  return stored?.workspace.zone ?? config.TIME_ZONE;
}

/** To a link of its report, a reporter is what the holder of the statistics token is. */
async function openLink(services: Services, caller: Caller, code: string): Promise<Result<StatisticsAccess>> {
  const link =
    caller.memberships.some(({ role }) => role === 'reporter') && (await findLink(services, caller, code));
  if (link && !may(caller, 'read', link.workspace) && mayReport(caller, link.workspace, link.tags))
    return success({ link, role: 'reader', range: {} });
  return refuseReporter(caller) ?? openStatistics(services, caller, code, {});
}

async function oneLink(
  services: Services,
  caller: Caller,
  { code = '' }: AnalyticsQuery,
): Promise<Result<Scope>> {
  const access = await openLink(services, caller, code);
  if (!access.ok) return access;
  const { link } = access.value;
  return success({
    zone: await zoneOf(services, link.workspace),
    workspace: link.workspace,
    refs: [refOf(link)],
    holds: () => true,
    access: access.value,
  });
}

/** A workspace, a domain and the server each have a sum. Anything else is added up from the links that it has now. */
async function manyLinks(
  services: Services,
  caller: Caller,
  { tag, domain }: AnalyticsQuery,
): Promise<Result<Scope>> {
  const { store, domains } = services;
  const isReporting =
    !may(caller, 'read', caller.workspace) && mayReport(caller, caller.workspace, tag ? [tag] : []);
  const refusal = isReporting
    ? null
    : (refuseReporter(caller) ?? (await requireRight(services, caller, 'read')));
  if (refusal) return refusal;
  const { workspace } = caller;
  const ownDomain = domain ? setNamed(services, caller, domain) : undefined;
  if (ownDomain && !domains.settings(ownDomain))
    return failure('not_found', 'This server has no such domain.', 'domain');

  const holds = (link: Link): boolean =>
    (workspace === null || link.workspace === workspace) &&
    (ownDomain === undefined || link.ownDomain === ownDomain);
  const scope = { zone: await zoneOf(services, workspace), workspace, holds };
  if (!tag && workspace === null)
    return success({ ...scope, refs: [ownDomain === undefined ? SERVER_SUM : domainSum(ownDomain)] });
  if (!tag && workspace !== null && ownDomain === undefined)
    return success({ ...scope, refs: [workspaceSum(workspace)] });

  if ((await countInScope(store, { workspace, tag })) > LIMITS.summedLinks) return TOO_MANY;
  const refs: string[] = [];
  for await (const links of allLinks(store, { workspace, tag })) refs.push(...links.filter(holds).map(refOf));
  return success({ ...scope, refs });
}

export async function scopeOf(
  services: Services,
  caller: Caller,
  query: AnalyticsQuery,
): Promise<Result<Scope>> {
  if (query.code !== undefined && query.tag)
    return failure('invalid_input', 'Give code or tag, not both.', 'tag');
  if (query.code !== undefined) return oneLink(services, onDomain(services, caller, query.domain), query);
  return manyLinks(services, inWorkspace(caller, query.workspace), query);
}
