import type { ParamMatcher } from '@sveltejs/kit';

/** Kutt's part of `/api`. Every other path there stays Shrink's own. */
export const match: ParamMatcher = (path) => /^(v2\/)?(links|users|domains|health)(\/|$)/.test(path);
