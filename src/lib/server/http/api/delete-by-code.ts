import { json, type RequestEvent } from '@sveltejs/kit';
import { formatAmount } from '$lib/domain/limits';
import { success } from '$lib/domain/result';
import { withToken } from '../../features/access/credentials';
import { knownLinkRole } from '../../features/access/link-roles';
import { deleteLink } from '../../features/changes/delete-link';
import { findLink } from '../../features/links/find-link';
import { orUnavailable } from '../../features/outage';
import { readIfMatch } from './entity-tags';
import { failureResponse, readQuery } from './respond';

/** The code in `DELETE /api/v1/:code` when a route of the same name, such as `shorten`, has taken the path. */
export function shadowedCode({ request, route }: RequestEvent): string | null {
  // The trash has a DELETE of its own, which tells the two apart.
  return request.method === 'DELETE' && route.id !== '/api/v1/trash'
    ? (/^\/api\/v1\/(\w+)$/.exec(route.id ?? '')?.[1] ?? null)
    : null;
}

/** Whether a link has this code, and the caller could delete it. */
export async function ownsLinkNamed(
  { locals: { app, caller }, url }: RequestEvent,
  code: string,
): Promise<boolean> {
  if (url.searchParams.has('delete_token')) return true;
  const link = await orUnavailable(findLink(app, caller, code).then(success));
  return link.ok && link.value?.code === code && knownLinkRole(caller, link.value) === 'owner';
}

export async function deleteByCode({ locals, request, url }: RequestEvent, code: string): Promise<Response> {
  const caller = await withToken(locals.app, locals.caller, url.searchParams.get('delete_token'));
  const result = await orUnavailable(
    deleteLink(locals.app, caller, { code, input: readQuery(url) }, readIfMatch(request)),
  );
  if (!result.ok) return failureResponse(result);
  const { trashId, notice } = result.value;
  const message = trashId
    ? `The link is in the trash for ${formatAmount(locals.app.config.TRASH_DAYS, 'day')}.`
    : `The link and its statistics are deleted.${notice ? ` ${notice}` : ''}`;
  return json({ status: 'success', message, data: result.value });
}
