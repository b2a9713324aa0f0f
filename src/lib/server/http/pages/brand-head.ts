// The part of a brand that lies outside the components, in app.html: the colours and the icons.
import { DEFAULT_COLOR, paletteStyle } from '$lib/domain/domains/palette';
import type { ShownBrand } from '../../features/domains/brand';
import type { BrandIcon } from '../../formats/brand-icon';

const DEFAULT_ICONS = /<link rel="icon".*?<link rel="apple-touch-icon"[^>]*>/s;

export function iconVersion({ logo, color }: ShownBrand): string {
  return logo?.version ?? (color ?? DEFAULT_COLOR).slice(1);
}

export function iconPath(brand: ShownBrand, icon: BrandIcon): string {
  return `/-/logo/${icon}?v=${iconVersion(brand)}`;
}

export function applyBrand(brand: ShownBrand | null, html: string): string {
  if (brand === null) return html;
  const icons = `<link rel="icon" href="${iconPath(brand, 'tab.png')}" type="image/png" />
    <link rel="apple-touch-icon" href="${iconPath(brand, 'apple-touch.png')}" />`;
  const page = html.replace(DEFAULT_ICONS, icons);
  return brand.color ? page.replace(/<html [^>]*/, `$& style="${paletteStyle(brand.color)}"`) : page;
}
