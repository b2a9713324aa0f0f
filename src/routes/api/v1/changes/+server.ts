import { createChange } from '$lib/server/features/changes/create-change';
import { listChanges } from '$lib/server/features/changes/run-change';
import { progressResponse } from '$lib/server/http/api/progress';
import { callOperation, serve } from '$lib/server/http/api/serve';
import type { RequestHandler } from './$types';

export const GET = serve(listChanges);

export const POST: RequestHandler = (event) =>
  progressResponse(event, (onProgress) => callOperation(event, createChange, onProgress));
