import type { Reroute } from '@sveltejs/kit';
import { requestedCode, soleSegment } from '$lib/domain/code';

/** A short link is found however many slashes follow it. */
export const reroute: Reroute = ({ url }) => {
  return requestedCode(url.pathname) === null ? undefined : `/${soleSegment(url.pathname)}`;
};
