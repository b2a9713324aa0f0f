// What a visitor's headers say of device and language.
import { weightedLanguages } from '../languages/accept-language';
import type { Device } from './types';

/** In order: Android's agents name Linux too, and iOS's name Mac OS X. */
const SYSTEMS: [RegExp, Device[]][] = [
  [/Windows Phone/i, ['mobile']],
  [/iPhone|iPad|iPod|\b(FB)?iOS\b/i, ['ios', 'mobile']],
  [/Android|\bFB4A\b/i, ['android', 'mobile']],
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
  return weightedLanguages(acceptLanguage)[0] ?? null;
}
