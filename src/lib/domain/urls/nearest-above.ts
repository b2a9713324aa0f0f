import { decodePath, foldCode } from './code';

/** Finds the closest parent of a nested alias among these links. The alias may be typed as a whole short URL. */
export function nearestAbove<T extends { code: string; shortUrl: string }>(
  typed: string,
  links: T[],
): T | undefined {
  const plain = (text: string): string =>
    foldCode((decodePath(text) ?? text).replace(/^(https?:\/)?\//i, ''));
  const alias = plain(typed.trim());
  return links
    .filter(({ code, shortUrl }) => [code, shortUrl].some((above) => alias.startsWith(`${plain(above)}/`)))
    .sort((a, b) => b.code.length - a.code.length)[0];
}
