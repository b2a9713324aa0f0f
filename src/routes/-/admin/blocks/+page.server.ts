import { domainToUnicode } from 'node:url';
import { hasWordsOf } from '$lib/domain/search-words';
import { blockDomain, liftBlock, listBlocks } from '$lib/server/features/abuse/blocks';
import { can } from '$lib/server/features/access/permissions';
import { answerForm } from '$lib/server/http/forms/form-action';
import { showNotice } from '$lib/server/http/pages/show-notice';
import type { Actions, PageServerLoad } from './$types';

const SHOWN_BLOCKS = 100;

export const load: PageServerLoad = async ({ locals: { app, caller }, url }) => {
  // The layout asks to sign in.
  const all = can(caller, 'seeEverything') ? await listBlocks(app, caller, {}) : null;
  if (all?.ok === false) showNotice(all);
  const search = url.searchParams.get('search')?.trim() ?? '';
  const hasWords = hasWordsOf(search);
  const matches = (all?.value ?? [])
    .map((block) => ({ ...block, spelled: domainToUnicode(block.domain) || block.domain }))
    .filter(({ domain, spelled, note }) => hasWords([domain, spelled, note].join('\n')));
  return { blocks: matches.slice(0, SHOWN_BLOCKS), matches: matches.length, search };
};

export const actions = {
  block: (event) =>
    answerForm(
      event,
      ({ domain, note }) =>
        blockDomain(event.locals.app, event.locals.caller, { input: { domain, note: note || undefined } }),
      ({ domain }) => `${domain} is blocked.`,
    ),
  lift: (event) =>
    answerForm(
      event,
      ({ lifted = '' }) => liftBlock(event.locals.app, event.locals.caller, { domain: lifted }),
      ({ domain }) => `The block of ${domain} is lifted.`,
    ),
} satisfies Actions;
