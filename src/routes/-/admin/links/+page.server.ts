import type { RequestEvent } from '@sveltejs/kit';
import { setBan } from '$lib/server/features/abuse/ban';
import { deleteLink, editLink } from '$lib/server/features/links/manage';
import { searchLinks } from '$lib/server/features/links/search-links';
import { readQuery } from '$lib/server/http/api/respond';
import { answerLinkForm } from '$lib/server/http/forms/link-action';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = async ({ locals: { app, caller }, url }) => {
  const { search, tag, sort, cursor } = readQuery(url);
  const query = { search, tag, sort, cursor };
  // The layout asks to sign in.
  return { query, list: caller.admin ? await searchLinks(app, caller, query) : null };
};

function setEnabled(event: RequestEvent, enabled: boolean): ReturnType<typeof answerLinkForm> {
  return answerLinkForm(
    event,
    (app, caller, code) => editLink(app, caller, code, { enabled }),
    (label) => `${label} is ${enabled ? 'enabled' : 'disabled'}.`,
  );
}

function setBanned(event: RequestEvent, banned: boolean): ReturnType<typeof answerLinkForm> {
  return answerLinkForm(
    event,
    (app, caller, code) => setBan(app, caller, code, banned),
    (label) =>
      banned ? `${label} is banned. Its owner cannot undo that.` : `The ban of ${label} is lifted.`,
  );
}

export const actions = {
  ban: (event) => setBanned(event, true),
  unban: (event) => setBanned(event, false),
  enable: (event) => setEnabled(event, true),
  disable: (event) => setEnabled(event, false),
  delete: (event) =>
    answerLinkForm(
      event,
      (app, caller, code) => deleteLink(app, caller, code),
      (label) => `${label} is deleted.`,
    ),
} satisfies Actions;
