import { Parser } from 'htmlparser2';
import { LIMITS } from '$lib/domain/limits';

const CHARSET = /charset\s*=\s*["']?([\w:-]+)/i;
const MARKS = { 'utf-8': 'efbbbf', 'utf-16le': 'fffe', 'utf-16be': 'feff' };

/** Gives the first title outside a picture, and the character set that a meta tag before it or after it names. */
function parse(html: string): { title: string; charset?: string } {
  let [title, pictures, place] = ['', 0, 'before'];
  let charset: string | undefined;
  new Parser({
    onopentag(name, attributes) {
      if (name === 'svg') pictures++;
      if (name === 'title' && pictures === 0 && place === 'before') place = 'inside';
      if (name === 'meta') charset ??= attributes.charset ?? CHARSET.exec(attributes.content ?? '')?.[1];
    },
    ontext(text) {
      if (place === 'inside') title += text;
    },
    onclosetag(name, isImplied) {
      if (name === 'svg') pictures--;
      if (name !== 'title' || place !== 'inside') return;
      place = 'after';
      // The page was cut off in its title.
      if (isImplied) title = '';
    },
  }).end(html);
  return { title, charset };
}

function decode(bytes: Buffer, charset = 'utf-8'): string {
  try {
    return new TextDecoder(charset).decode(bytes);
  } catch {
    return bytes.toString();
  }
}

/** The title of a page that starts with these bytes, as one line of text that fits a link. */
export function pageTitle(start: Buffer, contentType = 'text/html'): string | null {
  if (!/html/i.test(contentType)) return null;
  const marked = Object.entries(MARKS).find(([, mark]) => start.toString('hex', 0, 3).startsWith(mark))?.[0];
  const charset =
    marked ?? CHARSET.exec(contentType)?.[1] ?? parse(start.toString('latin1', 0, 16_384)).charset;
  const line = parse(decode(start, charset))
    .title.replace(/[\s\p{Cc}\p{Cs}\p{Bidi_Control}]+/gu, ' ')
    .trim();
  return [...line.slice(0, 2 * LIMITS.titleLength)].slice(0, LIMITS.titleLength).join('').trimEnd() || null;
}
