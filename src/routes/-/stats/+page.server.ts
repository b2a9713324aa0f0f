import { redirect } from '@sveltejs/kit';
import { askedIn } from '$lib/domain/statistics/periods';
import { foldCode } from '$lib/domain/urls/code';
import { ALL_WORKSPACES } from '$lib/domain/workspaces/workspace';
import { inWorkspace } from '$lib/server/features/access/credentials';
import { may, mayReport } from '$lib/server/features/access/permissions';
import { listKeys, revokeKey } from '$lib/server/features/workspaces/keys';
import { readWorkspace } from '$lib/server/features/workspaces/workspaces';
import { answerForm } from '$lib/server/http/forms/form-action';
import { currentWorkspace } from '$lib/server/http/pages/navigation';
import { ownReportPath } from '$lib/server/http/pages/report-path';
import { readForPage } from '$lib/server/http/pages/statistics-page';
import { answerNewKey } from '$lib/server/http/pages/workspace-page';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = async (event) => {
  const { locals, url, untrack } = event;
  const [tag, domain, named] = ['tag', 'domain', 'workspace'].map(
    (name) => url.searchParams.get(name) || undefined,
  );
  const caller = inWorkspace(locals.caller, named);
  const { workspace } = caller;
  const ownReport = ownReportPath(caller);
  if (ownReport && !mayReport(caller, workspace, tag ? [tag] : [])) redirect(303, ownReport);
  // The page's scripts fetch another period themselves.
  const answer = await readForPage(
    event,
    { tag, domain },
    untrack(() => askedIn(url.searchParams)),
  );
  const view =
    answer.reading && workspace !== null && !ownReport
      ? await readWorkspace(locals.app, caller, { id: workspace })
      : null;
  const keys =
    view?.ok && may(caller, 'manage', workspace)
      ? await listKeys(locals.app, caller, { id: view.value.id })
      : null;
  return {
    answer,
    scope: { tag, domain, workspace: workspace ?? ALL_WORKSPACES },
    workspaceName: view?.ok ? view.value.name : (currentWorkspace(caller)?.name ?? null),
    onlyReports: ownReport !== null,
    /** The keys that open this report, for those who may make and revoke them. */
    shares: keys?.ok
      ? keys.value
          .filter((key) => key.role === 'reporter' && foldCode(key.tag ?? '') === foldCode(tag?.trim() ?? ''))
          .map((key) => ({
            ...key,
            isExpired: key.expiresAt !== null && Date.parse(key.expiresAt) <= locals.app.clock(),
          }))
      : null,
  };
};

export const actions = {
  share: answerNewKey,
  revoke: (event) =>
    answerForm(
      event,
      ({ workspace_id: id = '', key_id: keyId = '' }) =>
        revokeKey(event.locals.app, event.locals.caller, { id, keyId }),
      () => 'The link is revoked.',
    ),
} satisfies Actions;
