import { exportResponse } from '$lib/server/http/api/export';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = exportResponse;
