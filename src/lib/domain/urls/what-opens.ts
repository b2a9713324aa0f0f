const OPENED: Record<string, string> = {
  'mailto:': 'a new e-mail',
  'tel:': 'a phone call',
  'sms:': 'a new text message',
  'geo:': 'a map',
  'magnet:': 'a torrent program',
  'market:': 'Android’s app store',
};

/** What a destination opens in place of a web page, or null if it is one. */
export function whatOpens(url: string): string | null {
  const { protocol } = new URL(url);
  if (protocol === 'http:' || protocol === 'https:') return null;
  return OPENED[protocol] ?? `the app that takes “${protocol}” links`;
}
