import { orUnavailable } from '$lib/server/features/outage';
import { readTrending } from '$lib/server/features/trending';
import type { PageServerLoad } from './$types';

export const load: PageServerLoad = async ({ locals }) => {
  const result = await orUnavailable(readTrending(locals.app, locals.caller));
  return result.ok ? { links: result.value } : { links: [], failure: result };
};
