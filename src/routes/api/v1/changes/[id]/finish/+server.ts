import { finishChange } from '$lib/server/features/changes/run-change';
import { progressResponse } from '$lib/server/http/api/progress';
import { callOperation } from '$lib/server/http/api/serve';
import type { RequestHandler } from './$types';

export const POST: RequestHandler = (event) =>
  progressResponse(event, (onProgress) => callOperation(event, finishChange, onProgress));
