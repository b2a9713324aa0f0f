import { requireRight } from '$lib/server/features/access';
import { usableHosts } from '$lib/server/features/domains/serving';
import { showNotice } from '$lib/server/http/forms/show-notice';
import { pageWorkspace } from '$lib/server/http/forms/workspace-page';
import type { PageServerLoad } from './$types';

export const load: PageServerLoad = async (event) => {
  const { app, caller } = event.locals;
  const { id, name } = await pageWorkspace(event);
  const refusal = await requireRight(app, caller, 'edit');
  return refusal ? showNotice(refusal) : { into: { id, name }, hosts: usableHosts(app, caller) };
};
