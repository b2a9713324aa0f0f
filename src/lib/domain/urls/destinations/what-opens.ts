import { fill, phrase, type Translate } from '../../languages/wording';

const OPENED: Record<string, string> = {
  'mailto:': phrase('a new e-mail'),
  'tel:': phrase('a phone call'),
  'sms:': phrase('a new text message'),
  'geo:': phrase('a map'),
  'magnet:': phrase('a torrent program'),
  'market:': phrase('Android’s app store'),
};

/** What a destination opens in place of a web page, or null if it is one. */
export function whatOpens(url: string, t: Translate = fill): string | null {
  const { protocol } = new URL(url);
  if (protocol === 'http:' || protocol === 'https:') return null;
  const known = OPENED[protocol];
  return known ? t(known) : t('the app that takes “{scheme}” links', { scheme: protocol });
}
