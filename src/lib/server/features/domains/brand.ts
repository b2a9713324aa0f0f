// How a domain presents itself. None of it waits for Redis.
import { NO_BRAND, type Brand, type Logo } from '$lib/domain/domains/domain';
import type { Uses } from '../services';

export interface ShownBrand extends Brand {
  name: string;
  logo: Logo | null;
  /** It changes with whatever a branded page shows, so what is rendered once is kept under it. */
  key: string;
}

/** The brand of a domain with its own links, or with null of the main one. A logo alone makes a brand too. */
export function brandOf(
  { config, domains }: Uses<'config' | 'domains'>,
  ownDomain: string | null,
): ShownBrand | null {
  const domain = domains.settings(ownDomain);
  if (!domain?.brand && !domain?.logo) return null;
  const { brand = NO_BRAND, logo = null, homeUrl } = domain;
  const name = brand.name ?? ownDomain ?? config.SITE_NAME;
  return { ...brand, name, logo, key: JSON.stringify([name, brand, logo, homeUrl]) };
}

export function siteNameOf(services: Uses<'config' | 'domains'>, ownDomain: string | null): string {
  return brandOf(services, ownDomain)?.name ?? services.config.SITE_NAME;
}

export function logoPath({ version }: Logo): string {
  return `/-/logo?v=${version}`;
}
