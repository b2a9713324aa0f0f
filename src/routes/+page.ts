import type { PageLoad } from './$types';

// The results are not part of the first sight. Only a page that answers a plain POST needs them to render.
export const load: PageLoad = async ({ data }) => ({
  ...data,
  results: data.posted ? await import('./Results.svelte') : undefined,
});
