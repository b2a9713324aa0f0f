import { orUnavailable } from '$lib/server/features/outage';
import { unshorten } from '$lib/server/features/visits/unshorten';
import type { PageServerLoad } from './$types';

export const load: PageServerLoad = async ({ locals, url }) => {
  const typed = url.searchParams.get('url');
  if (typed === null) return { typed: '' };
  const result = await orUnavailable(
    unshorten(locals.app, locals.caller, { input: { url: typed } }, locals.visit),
  );
  return result.ok ? { typed, chain: result.value } : { typed, failure: result };
};
