import { rasterize } from './rasterize';

/** The square icons of a brand: their pixels a side, and the share of a side that is left free at each edge. */
export const BRAND_ICONS = {
  'tab.png': { side: 64, margin: 0.03 },
  'apple-touch.png': { side: 180, margin: 0.12 },
  '192.png': { side: 192, margin: 0.08 },
  '512.png': { side: 512, margin: 0.08 },
  // A launcher may cut off all but a circle of 80%.
  'maskable.png': { side: 512, margin: 0.22 },
};
export type BrandIcon = keyof typeof BRAND_ICONS;

/** Draws the logo on white, or without one a disc of the brand's colour. */
export function drawBrandIcon(
  name: BrandIcon,
  color: string,
  logo: { type: string; bytes: Buffer } | null,
): Promise<Buffer> {
  const { side, margin } = BRAND_ICONS[name];
  const inner = 1 - 2 * margin;
  const mark = logo
    ? `<image x="${margin * side}" y="${margin * side}" width="${inner * side}" height="${inner * side}" href="data:${logo.type};base64,${logo.bytes.toString('base64')}"/>`
    : `<circle cx="50%" cy="50%" r="${(inner * side) / 2}" fill="${color}"/>`;
  return rasterize(
    `<svg xmlns="http://www.w3.org/2000/svg" width="${side}" height="${side}"><rect width="100%" height="100%" fill="#fff"/>${mark}</svg>`,
  );
}
