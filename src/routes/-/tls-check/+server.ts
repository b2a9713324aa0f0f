import { json } from '@sveltejs/kit';
import { failure } from '$lib/domain/result';
import { isServedHere } from '$lib/server/features/domains/serving';
import { failureResponse } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = ({ locals, url }) =>
  isServedHere(locals.app, url.searchParams.get('domain') ?? '')
    ? json({ status: 'ok' })
    : failureResponse(failure('not_found', 'This domain is not served here.', 'domain'));
