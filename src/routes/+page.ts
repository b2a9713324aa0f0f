import type { PageLoad } from './$types';

// The results are not part of the first sight. Only a page that answers a plain POST needs them to render.
export const load: PageLoad = async ({ data, url }) => ({
  ...data,
  // Read here and not on the server, so that a share fills the offline copy of the page too.
  shared: url.search
    ? (await import('$lib/ui/links/shared-url')).sharedFields(url.searchParams, data.blankFields)
    : undefined,
  results: data.posted ? await import('$lib/ui/home/Results.svelte') : undefined,
});
