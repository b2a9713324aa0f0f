import type { Reroute } from '@sveltejs/kit';
import { APP_HOME } from '$lib/domain/urls/app-home';
import { linkPath, previewedPath } from '$lib/domain/urls/code';

/** A short link or a preview of any depth goes to its one route, which reads the path itself. */
export const reroute: Reroute = ({ url: { pathname } }) => {
  if (pathname === APP_HOME) return '/';
  const previewed = previewedPath(pathname);
  const path = (previewed ?? linkPath(pathname))?.replaceAll('/', '%2F');
  if (path === undefined) return undefined;
  return previewed === null ? `/${path}` : `/preview/${path}`;
};
