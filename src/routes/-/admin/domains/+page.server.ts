import { domainToUnicode } from 'node:url';
import { redirect } from '@sveltejs/kit';
import { hasWordsOf } from '$lib/domain/search-words';
import { can } from '$lib/server/features/access/permissions';
import { addDomain, deleteDomain, editDomain } from '$lib/server/features/domains/domains';
import { isMainOpen } from '$lib/server/features/domains/serving';
import { listDomains } from '$lib/server/features/links/lists/domain-counts';
import { namesOfWorkspaces, workspaceNamed } from '$lib/server/features/workspaces/search-workspaces';
import { answerForm } from '$lib/server/http/forms/form-action';
import { showNotice } from '$lib/server/http/pages/show-notice';
import { toDomainEdit } from './edit-request';
import { saveBrand } from './save-brand';
import type { Actions, PageServerLoad } from './$types';

const SHOWN_DOMAINS = 50;

export const load: PageServerLoad = async ({ locals: { app, caller }, url }) => {
  // The layout asks to sign in.
  const listed = can(caller, 'seeEverything') ? await listDomains(app, caller, {}) : null;
  if (listed?.ok === false) showNotice(listed);
  const all = listed?.value ?? [];
  const search = url.searchParams.get('search')?.trim() ?? '';
  const hasWords = hasWordsOf(search);
  const matches = all.filter(({ host }) => hasWords(`${host} ${domainToUnicode(host)}`));
  const opened = all.find(({ host }) => host === url.searchParams.get('host')) ?? null;
  const names = opened && (await namesOfWorkspaces(app, caller, {}, opened.workspaces));
  return {
    // Without their files, which are large.
    rows: matches.slice(0, SHOWN_DOMAINS).map(({ host, main, open, links }) => ({ host, main, open, links })),
    matches: matches.length,
    search,
    opened,
    isMainOpen: isMainOpen(app, app.domains.settings(null)),
    workspaceNames: Object.fromEntries(names?.ok ? names.value : []),
    defaultName: opened?.main === false ? opened.host : app.config.SITE_NAME,
    mainHostname: new URL(caller.origin).hostname,
  };
};

export const actions = {
  add: async (event) => {
    const { app, caller } = event.locals;
    const added = await answerForm(
      event,
      ({ origin = '' }) => addDomain(app, caller, { input: { origin } }),
      ({ host }) => host,
    );
    return 'done' in added ? redirect(303, `/-/admin/domains?host=${encodeURIComponent(added.done)}`) : added;
  },
  save: (event) =>
    answerForm(
      event,
      async (typed) => {
        const { app, caller } = event.locals;
        const added = typed.workspace?.trim()
          ? await workspaceNamed(app, caller, {}, typed.workspace.trim())
          : null;
        const edit = added?.ok === false ? added : toDomainEdit(typed, added?.value);
        return edit.ok ? editDomain(app, caller, { host: typed.host ?? '', input: edit.value }) : edit;
      },
      ({ host }) => `The settings of ${host} are saved.`,
    ),
  brand: (event) =>
    answerForm(
      event,
      (typed, form) => saveBrand(event.locals, typed, form),
      ({ host }) => `The brand of ${host} is saved.`,
    ),
  remove: (event) =>
    answerForm(
      event,
      ({ removed = '' }) => deleteDomain(event.locals.app, event.locals.caller, { host: removed }),
      ({ host }) => `${host} is removed.`,
    ),
} satisfies Actions;
