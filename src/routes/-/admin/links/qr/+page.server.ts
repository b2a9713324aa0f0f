import { can } from '$lib/server/features/access/permissions';
import { readQrPage } from '$lib/server/http/pages/qr-sheet';
import type { PageServerLoad } from './$types';

// The layout asks to sign in.
export const load: PageServerLoad = async (event) => ({
  qr: can(event.locals.caller, 'seeEverything') ? await readQrPage(event) : null,
});
