import { qrArchive } from '$lib/server/features/changes/qr-codes';
import { callOperation } from '$lib/server/http/api/serve';
import { archiveResponse } from '$lib/server/http/pages/qr-sheet';
import type { RequestHandler } from './$types';

export const POST: RequestHandler = async (event) => archiveResponse(await callOperation(event, qrArchive));
