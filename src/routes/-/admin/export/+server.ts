import { exportResponse } from '$lib/server/http/api/export';
import type { RequestHandler } from './$types';

// The same as in the API, which takes no session cookie.
export const GET: RequestHandler = exportResponse;
