import { readQrPage } from '$lib/server/http/pages/qr-sheet';
import { requirePageWorkspace } from '$lib/server/http/pages/workspace-page';
import type { PageServerLoad } from './$types';

export const load: PageServerLoad = async (event) => {
  requirePageWorkspace(event);
  return { qr: await readQrPage(event) };
};
