import { askedIn } from '$lib/domain/statistics/periods';
import { ALL_WORKSPACES } from '$lib/domain/workspaces/workspace';
import { inWorkspace } from '$lib/server/features/access/credentials';
import { readWorkspace } from '$lib/server/features/workspaces/workspaces';
import { readForPage } from '$lib/server/http/pages/statistics-page';
import type { PageServerLoad } from './$types';

export const load: PageServerLoad = async (event) => {
  const { locals, url, untrack } = event;
  const [tag, domain, named] = ['tag', 'domain', 'workspace'].map(
    (name) => url.searchParams.get(name) || undefined,
  );
  const { workspace } = inWorkspace(locals.caller, named);
  // The page's scripts fetch another period themselves.
  const answer = await readForPage(
    event,
    { tag, domain },
    untrack(() => askedIn(url.searchParams)),
  );
  const view =
    answer.reading && workspace !== null
      ? await readWorkspace(locals.app, locals.caller, { id: workspace })
      : null;
  return {
    answer,
    scope: { tag, domain, workspace: workspace ?? ALL_WORKSPACES },
    workspaceName: view?.ok ? view.value.name : null,
  };
};
