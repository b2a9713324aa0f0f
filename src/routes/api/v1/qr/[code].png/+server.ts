import { qrResponse } from '$lib/server/http/api/qr';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = (event) => qrResponse(event, 'png');
