// A domain's logo as a QR code needs it.
import { LRUCache } from 'lru-cache';
import { MAIN } from '$lib/domain/domains/domain';
import { rasterize } from '../../formats/rasterize';
import { readLogo } from '../../storage/domains/logos';
import type { Uses } from '../services';

/** More than the logo takes in the largest code. */
const SIDE_PX = 320;

export interface QrLogo {
  /** Each is SVG markup that fills a square of side 1. The second is cheap to draw, whatever was uploaded. */
  original: string;
  small: string;
}

/** By version, so an entry is never out of date. */
const logos = new LRUCache<string, QrLogo>({ max: 16 });

/** An image can run no script and load nothing. */
function imageOf(type: string, bytes: Buffer): string {
  return `<image xmlns:xlink="http://www.w3.org/1999/xlink" width="1" height="1" xlink:href="data:${type};base64,${bytes.toString('base64')}"/>`;
}

function square(sidePx: number, markup: string): string {
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${sidePx}" height="${sidePx}" viewBox="0 0 1 1">${markup}</svg>`;
}

export async function findQrLogo(
  { domains, store }: Uses<'domains' | 'store'>,
  ownDomain: string | null,
): Promise<QrLogo | undefined> {
  const { logo } = domains.settings(ownDomain) ?? {};
  if (!logo || logos.has(logo.version)) return logo && logos.get(logo.version);
  const bytes = await readLogo(store, ownDomain ?? MAIN);
  if (bytes === null) return undefined;
  const original = imageOf(logo.type, bytes);
  const found = { original, small: imageOf('image/png', await rasterize(square(SIDE_PX, original))) };
  logos.set(logo.version, found);
  return found;
}

export function logoPixels({ small }: QrLogo, sidePx: number, background: string): Promise<Buffer> {
  return rasterize(square(sidePx, `<rect width="1" height="1" fill="#${background}"/>${small}`), 'pixels');
}
