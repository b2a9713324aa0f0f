import { countReported } from '$lib/server/features/abuse/reports';
import { can } from '$lib/server/features/access/permissions';
import type { LayoutServerLoad } from './$types';

// This only chooses what to show. It guards no action and no other load: each operation checks the caller.
// Reading the address makes it run at every navigation, so that a session that has ended shows as such.
export const load: LayoutServerLoad = async ({ locals, url }) => ({
  signedIn: can(locals.caller, 'seeEverything'),
  // During an outage, the page itself says what is wrong.
  reported: await countReported(locals.app, locals.caller).catch(() => 0),
  providerUrl: locals.app.config.OIDC_ADMIN_GROUP ? `${locals.caller.origin}/-/sign-in/provider` : null,
  afterSignIn: url.searchParams.get('next') ?? url.pathname + (url.search.startsWith('?/') ? '' : url.search),
});
