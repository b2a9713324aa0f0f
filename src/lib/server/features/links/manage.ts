import { LIMITS } from '$lib/domain/limits';
import { recordEdit, rulesDiffer } from '$lib/domain/links/history';
import type { Link } from '$lib/domain/links/link';
import { editRequest } from '$lib/domain/links/requests';
import type { DeletedLink, EditedLink, ManagedLink } from '$lib/domain/links/responses';
import type { Versions } from '$lib/domain/links/settings';
import { failure, NO_SUCH_LINK, success, type Failure, type Result } from '$lib/domain/result';
import { isCode } from '$lib/domain/urls/code';
import { refOf } from '$lib/domain/urls/ref';
import { validate } from '$lib/domain/validate';
import { removeLink, replaceLink } from '../../storage/links/links';
import { readClicks, readStoredLink, type StoredLink } from '../../storage/links/read-links';
import { requireOnLink } from '../access';
import { orUnavailable } from '../outage';
import type { Caller, Uses } from '../services';
import { noteActivity } from '../workspaces/activity';
import { applyRequest, type AppliedRequest } from './apply-request';
import { findLink } from './find-link';
import { conflictOf, staleRefusal, versionsOf, type Expected } from './versions';
import { historyOf, toOwnerView } from './views';

type Needs = Uses<
  | 'config'
  | 'clock'
  | 'log'
  | 'store'
  | 'cache'
  | 'blocks'
  | 'domains'
  | 'nominate'
  | 'limit'
  | 'passwords'
  | 'webhooks'
>;

const HISTORY_FULL = failure(
  'history_full',
  `This link has changed where it leads ${LIMITS.historyEntries} times, which is all that its history holds. Make a new link.`,
  'url',
);

/** By its exact code: deleting `Menu` twice must not take `menu` as well. */
export async function ownedLink(
  services: Uses<'store' | 'limit'>,
  caller: Caller,
  requested: string,
  right: 'read' | 'edit' = 'edit',
): Promise<Result<StoredLink>> {
  const code = requested.normalize('NFC');
  const stored = isCode(code) ? await readStoredLink(services.store, refOf({ ...caller, code })) : null;
  if (stored === null) return NO_SUCH_LINK;
  return (await requireOnLink(services, caller, stored.link, right)) ?? success(stored);
}

/** To read all of a link, by any of its code's forgiving forms. */
export async function openLink(
  services: Uses<'store' | 'limit'>,
  caller: Caller,
  code: string,
): Promise<Result<Link>> {
  const refusal = await services.limit(caller, 'api');
  if (refusal) return refusal;
  const link = await findLink(services, caller, code);
  return link === null
    ? NO_SUCH_LINK
    : ((await requireOnLink(services, caller, link, 'read')) ?? success(link));
}

function lockRefusal(before: Link, after: Link): Failure | null {
  if (!before.locked) return null;
  if (!after.locked) return failure('locked', 'A lock cannot be undone.', 'locked');
  const changed = {
    url: after.url !== before.url,
    rules: rulesDiffer(before, after),
    forward_query: after.forwardQuery !== before.forwardQuery,
    forward_path: after.forwardPath !== before.forwardPath,
  };
  const [field] = Object.entries(changed).find(([, differs]) => differs) ?? [];
  return field ? failure('locked', 'This link is locked, so where it leads can never change.', field) : null;
}

export async function readLink(
  services: Needs,
  caller: Caller,
  code: string,
): Promise<Result<ManagedLink & Versions>> {
  const stored = (await services.limit(caller, 'api')) ?? (await ownedLink(services, caller, code, 'read'));
  if (!stored.ok) return stored;
  const { link } = stored.value;
  const [clicks, history] = await Promise.all([
    readClicks(services.store, refOf(link)),
    historyOf(services, link, 'owner'),
  ]);
  return success({ ...toOwnerView(services, caller, link, clicks), history, ...versionsOf(link) });
}

/** Stores the edit that `ask` wants of a link as it is now. Whoever calls this has counted the call. */
export async function changeLink(
  services: Needs,
  caller: Caller,
  code: string,
  ask: (before: Link) => unknown,
  expected: Expected = {},
): Promise<Result<AppliedRequest & { fields: string[] }>> {
  const { store, cache, clock } = services;
  // A round is repeated only because another edit got through, and then builds on that one.
  for (;;) {
    const stored = await ownedLink(services, caller, code);
    if (!stored.ok) return stored;
    const before = stored.value.link;
    const request = staleRefusal(before, expected) ?? validate(editRequest, ask(before));
    if (!request.ok) return request;
    const applied = await applyRequest(services, caller, before, request.value, clock());
    if (!applied.ok) return applied;
    const objection =
      lockRefusal(before, applied.value.link) ?? conflictOf(before, applied.value.link, expected);
    if (objection) return objection;

    const { link, entry } = recordEdit(before, applied.value.link, clock());
    const outcome = await replaceLink(store, stored.value, link, entry).finally(() =>
      cache.forget(refOf(link)),
    );
    if (outcome === 'history_full') return HISTORY_FULL;
    if (outcome === 'replaced') {
      if (before.listed || link.listed) void services.nominate(refOf(link));
      await services.webhooks.announce({ type: 'link.updated', link, before });
      return success({ ...applied.value, link, fields: Object.keys(request.value) });
    }
  }
}

/** As `changeLink`, counted and noted in the activity. */
export async function reviseLink(
  services: Needs,
  caller: Caller,
  code: string,
  ask: (before: Link) => unknown,
  expected: Expected = {},
): Promise<Result<AppliedRequest>> {
  const changed =
    (await services.limit(caller, 'api')) ?? (await changeLink(services, caller, code, ask, expected));
  if (!changed.ok) return changed;
  const { link, fields } = changed.value;
  await noteActivity(services, caller, link.workspace, 'link.updated', {
    ...link,
    detail: fields.join(', '),
  });
  return changed;
}

export async function editLink(
  services: Needs,
  caller: Caller,
  code: string,
  input: unknown,
  expected: Expected = {},
): Promise<Result<EditedLink & Versions>> {
  const changed = await reviseLink(services, caller, code, () => input, expected);
  if (!changed.ok) return changed;
  const { link, statsToken } = changed.value;
  // The edit is made, so an outage now must not hide it, or its new token.
  const clicks = await orUnavailable(readClicks(services.store, refOf(link)).then(success));
  return success({
    ...toOwnerView(services, caller, link, clicks.ok ? clicks.value : 0),
    statsToken,
    ...versionsOf(link),
  });
}

/** As `deleteLink`, for a caller that has counted the call and flushed the clicks. */
export async function dropLink(
  services: Needs,
  caller: Caller,
  code: string,
  expected: Expected = {},
): Promise<Result<DeletedLink>> {
  for (;;) {
    const stored = await ownedLink(services, caller, code);
    if (!stored.ok) return stored;
    const { link } = stored.value;
    const stale = staleRefusal(link, expected);
    if (stale) return stale;
    const clicks = await removeLink(services.store, stored.value).finally(() =>
      services.cache.forget(refOf(link)),
    );
    if (clicks === null) continue;
    if (link.listed) await services.nominate(refOf(link));
    await noteActivity(services, caller, link.workspace, 'link.deleted', link);
    await services.webhooks.announce({ type: 'link.deleted', link, clicks });
    return success({ code: link.code });
  }
}

export async function deleteLink(
  services: Needs & Uses<'clicks'>,
  caller: Caller,
  code: string,
  expected: Expected = {},
): Promise<Result<DeletedLink>> {
  const refusal = await services.limit(caller, 'api');
  if (refusal) return refusal;
  // Whether it had visitors is noted as it goes.
  await services.clicks.flush();
  return dropLink(services, caller, code, expected);
}
