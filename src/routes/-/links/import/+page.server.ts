import { requireRight } from '$lib/server/features/access/admit';
import { usableHosts } from '$lib/server/features/domains/serving';
import { sizeLimit } from '$lib/server/features/transfer/import-limits';
import { showNotice } from '$lib/server/http/pages/show-notice';
import { pageWorkspace } from '$lib/server/http/pages/workspace-page';
import type { PageServerLoad } from './$types';

export const load: PageServerLoad = async (event) => {
  const { app, caller } = event.locals;
  const { id, name } = await pageWorkspace(event);
  const refusal = await requireRight(app, caller, 'edit');
  if (refusal) showNotice(refusal);
  return { into: { id, name }, hosts: usableHosts(app, caller), maxBytes: sizeLimit(caller).bytes };
};
