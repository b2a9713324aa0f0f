import { can } from '$lib/server/features/access/permissions';
import { readOverview } from '$lib/server/features/operating/overview';
import { answerSignIn, answerSignOut } from '$lib/server/http/sessions/session';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = async ({ locals: { app, caller } }) => {
  // The layout asks to sign in.
  const overview = can(caller, 'seeEverything') ? await readOverview(app, caller, {}) : null;
  return { overview: overview?.ok ? overview.value : null };
};

export const actions = { signIn: answerSignIn, signOut: answerSignOut } satisfies Actions;
