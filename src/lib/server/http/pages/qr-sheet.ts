// The page with many links' QR codes, and their archive.
import { error, type RequestEvent } from '@sveltejs/kit';
import { LINK_PREFIX, pickedIn, pickedQuery, queryOf } from '$lib/domain/links/list-page';
import { failure, statusOf, type Result } from '$lib/domain/result';
import { qrArchive, qrSheet, type QrSheet } from '../../features/changes/qr-codes';
import { failureResponse, streamedBody } from '../api/respond';
import { selectionIn } from '../forms/selection-form';
import { attachment } from '../server/headers';
import { viewOf } from './list-page';

export interface QrPage {
  /** The query of the list, and that of the selection in it. */
  listQuery: string;
  query: string;
  sheet: Result<QrSheet>;
}

const PRINT_SIZE_PX = 1024;

function requestOf(event: RequestEvent): object | null {
  const { searchParams } = event.url;
  const picked = pickedIn(searchParams);
  if (picked === null) return null;
  const typed = picked.all
    ? { all: 'on' }
    : Object.fromEntries(picked.refs.map((ref) => [LINK_PREFIX + ref, 'on']));
  return {
    ...selectionIn(event, typed),
    size: PRINT_SIZE_PX,
    scans: true,
    logo: searchParams.get('logo') !== 'false',
  };
}

export async function readQrPage(event: RequestEvent): Promise<QrPage> {
  const { app, caller } = event.locals;
  const [input, listQuery] = [requestOf(event), queryOf(viewOf(event))];
  const sheet = input
    ? await qrSheet(app, caller, { input })
    : failure('invalid_input', 'Select links in the list first.');
  return { listQuery, query: listQuery + pickedQuery(pickedIn(event.url.searchParams)), sheet };
}

export function archiveResponse(archive: Result<AsyncIterable<Uint8Array>>): Response {
  if (!archive.ok) return failureResponse(archive);
  const headers = { 'content-type': 'application/zip', 'content-disposition': attachment('qr-codes.zip') };
  return new Response(streamedBody(archive.value), { headers });
}

export async function downloadArchive(event: RequestEvent): Promise<Response> {
  const { app, caller } = event.locals;
  const input = { ...requestOf(event), format: event.url.searchParams.get('format') ?? undefined };
  const archive = await qrArchive(app, caller, { input });
  if (!archive.ok && event.request.headers.get('accept')?.includes('text/html') && statusOf(archive) < 500)
    error(statusOf(archive), archive.message);
  return archiveResponse(archive);
}
