import { drawWorldMap } from '$lib/server/formats/world-map';
import type { RequestHandler } from './$types';

const MAP = drawWorldMap();

export const GET: RequestHandler = () =>
  new Response(MAP, {
    headers: { 'content-type': 'image/svg+xml', 'cache-control': 'public, max-age=604800' },
  });
