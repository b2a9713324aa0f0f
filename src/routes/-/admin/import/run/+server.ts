// The API takes no cookies, so the page sends its file here, where the admin's session counts.
import { importResponse } from '$lib/server/http/api/import';
import type { RequestHandler } from './$types';

export const POST: RequestHandler = importResponse;
