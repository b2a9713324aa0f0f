import type { Reroute } from '@sveltejs/kit';
import { APP_HOME } from '$lib/domain/urls/app-home';
import { requestedCode, soleSegment } from '$lib/domain/urls/code';

/** A short link is found however many slashes follow it, and with a plus it is its preview. */
export const reroute: Reroute = ({ url }) => {
  if (url.pathname === APP_HOME) return '/';
  const segment = soleSegment(url.pathname);
  if (segment === null || requestedCode(url.pathname) === null) return undefined;
  const previewed = /^(.+)(\+|%2b)$/i.exec(segment)?.[1];
  return previewed === undefined ? `/${segment}` : `/preview/${previewed}`;
};
