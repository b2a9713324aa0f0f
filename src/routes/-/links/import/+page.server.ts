import { requireRight } from '$lib/server/features/access/admit';
import { usableHosts } from '$lib/server/features/domains/serving';
import { sizeLimit } from '$lib/server/features/transfer/import-limits';
import { answerDismiss, missingCodes } from '$lib/server/http/pages/missing-codes';
import { showNotice } from '$lib/server/http/pages/show-notice';
import { pageWorkspace } from '$lib/server/http/pages/workspace-page';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = async (event) => {
  const { app, caller } = event.locals;
  const { id, name } = await pageWorkspace(event);
  const refusal = await requireRight(app, caller, 'edit');
  if (refusal) showNotice(refusal);
  return {
    missing: await missingCodes(event),
    into: { id, name },
    hosts: usableHosts(app, caller),
    maxBytes: sizeLimit(caller).bytes,
  };
};

export const actions = { dismiss: answerDismiss } satisfies Actions;
