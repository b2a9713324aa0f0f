import type { RequestEvent } from '@sveltejs/kit';
import { setBan } from '$lib/server/features/abuse/ban';
import { deleteLink, editLink } from '$lib/server/features/links/manage';
import { searchLinks } from '$lib/server/features/links/search-links';
import { readQuery } from '$lib/server/http/api/respond';
import { answerForm } from '$lib/server/http/forms/form-action';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = async ({ locals: { app, caller }, url }) => {
  const { search, tag, sort, cursor } = readQuery(url);
  const query = { search, tag, sort, cursor };
  // The layout asks to sign in.
  return { query, list: caller.admin ? await searchLinks(app, caller, query) : null };
};

function setEnabled(event: RequestEvent, enabled: boolean): ReturnType<typeof answerForm> {
  return answerForm(
    event,
    ({ code = '' }) => editLink(event.locals.app, event.locals.caller, code, { enabled }),
    ({ code }) => `/${code} is ${enabled ? 'enabled' : 'disabled'}.`,
  );
}

function setBanned(event: RequestEvent, banned: boolean): ReturnType<typeof answerForm> {
  return answerForm(
    event,
    ({ code = '' }) => setBan(event.locals.app, event.locals.caller, code, banned),
    ({ code }) =>
      banned ? `/${code} is banned. Its owner cannot undo that.` : `The ban of /${code} is lifted.`,
  );
}

export const actions = {
  ban: (event) => setBanned(event, true),
  unban: (event) => setBanned(event, false),
  enable: (event) => setEnabled(event, true),
  disable: (event) => setEnabled(event, false),
  delete: (event) =>
    answerForm(
      event,
      ({ code = '' }) => deleteLink(event.locals.app, event.locals.caller, code),
      ({ code }) => `/${code} is deleted.`,
    ),
} satisfies Actions;
