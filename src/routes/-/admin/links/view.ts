import { sitePath } from '$lib/ui/site-path';

export type View = Partial<Record<'search' | 'tag' | 'sort' | 'cursor', string>>;

/** The query string of a view, without its `?`. */
export function queryOf(view: View): string {
  return new URLSearchParams(Object.entries(view).filter(([, value]) => value)).toString();
}

export function hrefOf(view: View): string {
  const query = queryOf(view);
  return sitePath(`/-/admin/links${query && `?${query}`}`);
}
