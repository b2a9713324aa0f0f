import { importResponse } from '$lib/server/http/api/import';
import type { RequestHandler } from './$types';

export const POST: RequestHandler = importResponse;
