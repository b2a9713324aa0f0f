import { exportResponse } from '$lib/server/http/export';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = exportResponse;
