import { importResponse } from '$lib/server/http/import';
import type { RequestHandler } from './$types';

export const POST: RequestHandler = importResponse;
