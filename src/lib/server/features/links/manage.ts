import { changedDestinationField } from '$lib/domain/links/history';
import type { Link } from '$lib/domain/links/link';
import { editRequest } from '$lib/domain/links/requests';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { refOf } from '$lib/domain/urls/ref';
import { validate } from '$lib/domain/validate';
import { EDITS_LINK, managing } from '../../operations/managing';
import { readClicks } from '../../storage/links/read-links';
import { operation } from '../operation';
import { orUnavailable } from '../outage';
import type { Caller, Services } from '../services';
import { noteActivity } from '../workspaces/activity';
import { applyRequest, type AppliedRequest } from './apply-request';
import { lockingRefusal } from './permanent-codes';
import { updateLink } from './update-link';
import { conflictOf, staleRefusal, versionsOf, type Expected } from './versions';
import { historyOf, toOwnerView } from './views';
import { forwardingRefusal } from './neighbours';

/** Reads the whole link, by any forgiving form of its code, for an adapter to show in its own way. */
export const openLink = operation(
  { permission: { link: 'read', forgiving: true }, rate: 'api' },
  (_, __, { link }) => success(link),
);

function lockRefusal(before: Link, after: Link): Failure | null {
  if (!before.locked) return null;
  if (!after.locked) return failure('locked', 'A lock cannot be undone.', 'locked');
  const field = changedDestinationField(before, after);
  return field ? failure('locked', 'This link is locked, so where it leads can never change.', field) : null;
}

/** Why a link may not become `after`, whose fields are each valid. */
export async function editRefusal(
  services: Services,
  caller: Caller,
  before: Link,
  after: Link,
): Promise<Failure | null> {
  return (
    lockRefusal(before, after) ??
    (await forwardingRefusal(services, caller, before, after)) ??
    (after.locked && !before.locked ? await lockingRefusal(services, caller) : null)
  );
}

export const readLink = operation(managing.routes.readLink, async (services, caller, { link }) => {
  const [clicks, history] = await Promise.all([
    readClicks(services.store, refOf(link)),
    historyOf(services, caller, link, 'owner'),
  ]);
  return success({ ...toOwnerView(services, caller, link, clicks), history, ...versionsOf(link) });
});

/** Stores the edit that `ask` wants of the link as it is now. The operation that calls this has counted the call. */
export async function changeLink(
  services: Services,
  caller: Caller,
  code: string,
  ask: (before: Link) => unknown,
  expected: Expected = {},
): Promise<Result<AppliedRequest & { before: Link; fields: string[] }>> {
  const changed = await updateLink(services, caller, code, async (before) => {
    const request = staleRefusal(before, expected) ?? validate(editRequest, ask(before));
    if (!request.ok) return request;
    const applied = await applyRequest(services, caller, before, request.value, services.clock());
    if (!applied.ok) return applied;
    const { link } = applied.value;
    return (
      (await editRefusal(services, caller, before, link)) ??
      conflictOf(before, link, expected) ??
      success({ ...applied.value, fields: Object.keys(request.value) })
    );
  });
  if (changed.ok)
    await services.webhooks.announce({
      type: 'link.updated',
      link: changed.value.link,
      before: changed.value.before,
    });
  return changed;
}

/** Like `changeLink`, and notes the edit in the workspace's activity. */
export async function changeAndNote(...edit: Parameters<typeof changeLink>): Promise<Result<AppliedRequest>> {
  const changed = await changeLink(...edit);
  if (!changed.ok) return changed;
  const [services, caller] = edit;
  const { link, before, fields } = changed.value;
  const switched = link.enabled ? 'enabled' : 'disabled';
  if (fields.join() === 'enabled') {
    if (link.enabled !== before.enabled)
      await noteActivity(services, caller, link.workspace, `link.${switched}`, link);
    return changed;
  }
  await noteActivity(services, caller, link.workspace, 'link.updated', {
    ...link,
    detail: fields.map((field) => (field === 'enabled' ? switched : field)).join(', '),
    edit: link.url === before.url ? undefined : { linkId: link.id, at: link.updatedAt ?? 0 },
  });
  return changed;
}

/** An edit for an adapter, whose request may depend on the link as it is. */
export const reviseLink = operation(
  EDITS_LINK,
  (services, caller, { code }, ask: (before: Link) => unknown) => changeAndNote(services, caller, code, ask),
);

export const editLink = operation(
  managing.routes.editLink,
  async (services, caller, { code, input }, expected: Expected = {}) => {
    const changed = await changeAndNote(services, caller, code, () => input, expected);
    if (!changed.ok) return changed;
    const { link, statsToken } = changed.value;
    // The edit is made, so an outage now must not hide it, or its new token.
    const clicks = await orUnavailable(readClicks(services.store, refOf(link)).then(success));
    return success({
      ...toOwnerView(services, caller, link, clicks.ok ? clicks.value : 0),
      statsToken,
      ...versionsOf(link),
    });
  },
);
