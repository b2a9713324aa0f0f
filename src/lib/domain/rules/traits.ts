// What a visitor's headers say of device and language.
import type { Device } from './types';

/** In order: Android's agents name Linux too, and iOS's name Mac OS X. */
const SYSTEMS: [RegExp, Device[]][] = [
  [/Windows Phone/i, ['mobile']],
  [/iPhone|iPad|iPod|\biOS\b/i, ['ios', 'mobile']],
  [/Android/i, ['android', 'mobile']],
  [/Mobi/, ['mobile']],
  [/Windows/i, ['windows', 'desktop']],
  [/Macintosh|Mac OS X/i, ['macos', 'desktop']],
  [/\bCrOS\b/, ['desktop']],
  [/Linux/i, ['linux', 'desktop']],
  [/X11/, ['desktop']],
];

export function devicesOf(userAgent: string): Device[] {
  return SYSTEMS.find(([pattern]) => pattern.test(userAgent))?.[1] ?? [];
}

/** The tag with the highest weight in an Accept-Language header, the first among equals, in lower case. */
export function preferredLanguage(acceptLanguage: string): string | null {
  let best: { tag: string | null; weight: number } = { tag: null, weight: 0 };
  for (const item of acceptLanguage.toLowerCase().split(',')) {
    const [tag = '', ...parameters] = item.split(';').map((part) => part.trim());
    const weight = Number(parameters.find((part) => /^q\s*=/.test(part))?.split('=')[1] ?? 1);
    if (/^[a-z]/.test(tag) && weight > best.weight) best = { tag: tag.replaceAll('_', '-'), weight };
  }
  return best.tag;
}
