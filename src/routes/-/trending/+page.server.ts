import { readTrending } from '$lib/server/features/statistics/trending';
import type { PageServerLoad } from './$types';

export const load: PageServerLoad = async ({ locals }) => {
  const result = await readTrending(locals.app, locals.caller, {});
  return result.ok ? { links: result.value } : { links: [], failure: result };
};
