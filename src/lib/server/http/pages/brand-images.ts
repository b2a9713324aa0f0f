// A domain's logo, and the icons that are drawn from it. Both are served from memory after their first request.
import { error, type RequestEvent } from '@sveltejs/kit';
import { MAIN } from '$lib/domain/domains/domain';
import { DEFAULT_COLOR } from '$lib/domain/domains/palette';
import { brandOf } from '../../features/domains/brand';
import { logoBytes } from '../../features/domains/logos';
import { BRAND_ICONS, drawBrandIcon, type BrandIcon } from '../../formats/brand-icon';
import type { Web } from '../server/web';
import { iconVersion } from './brand-head';

/** An SVG that is opened by itself is a document. This holds even if the check of the upload missed something. */
const INERT = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; sandbox";

async function cached(
  { brandImages }: Web,
  key: string,
  make: () => Promise<Buffer | null>,
): Promise<Buffer> {
  const bytes = brandImages.get(key) ?? (await make()) ?? error(404, 'This domain has no logo.');
  brandImages.set(key, bytes);
  return bytes;
}

function cachedLogo({ app, caller }: App.Locals, version: string): Promise<Buffer> {
  return cached(app, version, () => logoBytes(app, caller.ownDomain ?? MAIN));
}

/** An address that names the present version never gets another image. */
function imageResponse({ url }: RequestEvent, bytes: Buffer, type: string, version: string): Response {
  const caching = url.searchParams.get('v') === version ? 'public, max-age=31536000, immutable' : 'no-cache';
  const headers = { 'content-type': type, 'content-security-policy': INERT, 'cache-control': caching };
  return new Response(new Uint8Array(bytes), { headers });
}

export async function logoResponse(event: RequestEvent): Promise<Response> {
  const { app, caller } = event.locals;
  const { type, version } = brandOf(app, caller.ownDomain)?.logo ?? error(404, 'This domain has no logo.');
  return imageResponse(event, await cachedLogo(event.locals, version), type, version);
}

export async function iconResponse(event: RequestEvent): Promise<Response> {
  const { app, caller } = event.locals;
  const [brand, name = ''] = [brandOf(app, caller.ownDomain), event.params.icon];
  if (brand === null || !Object.hasOwn(BRAND_ICONS, name)) error(404, 'This domain has no such icon.');
  const version = iconVersion(brand);
  const logo = brand.logo && { ...brand.logo, bytes: await cachedLogo(event.locals, brand.logo.version) };
  const bytes = await cached(app, `${version} ${name}`, () =>
    drawBrandIcon(name as BrandIcon, brand.color ?? DEFAULT_COLOR, logo),
  );
  return imageResponse(event, bytes, 'image/png', version);
}
