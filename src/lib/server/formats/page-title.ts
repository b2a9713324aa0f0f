import { Parser } from 'htmlparser2';
import { LIMITS } from '$lib/domain/limits';

const CHARSET = /charset\s*=\s*["']?([\w:-]+)/i;
/** A page names its character set within so many bytes. */
const HEAD_LENGTH = 8192;
const MARKS = { 'utf-8': 'efbbbf', 'utf-16le': 'fffe', 'utf-16be': 'feff' };

/** Gives the first title outside a picture, and the character set that a meta tag names. */
function parse(html: string): { title: string; charset?: string } {
  let [title, pictures, place] = ['', 0, 'before'];
  let charset: string | undefined;
  const parser = new Parser({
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
  });
  // Most of a page comes after its title, and is not parsed.
  for (let at = 0; at < html.length && place !== 'after'; at += HEAD_LENGTH)
    parser.write(html.slice(at, at + HEAD_LENGTH));
  parser.end();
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
    marked ?? CHARSET.exec(contentType)?.[1] ?? parse(start.toString('latin1', 0, HEAD_LENGTH)).charset;
  const line = parse(decode(start, charset))
    .title.replace(/[\s\p{Cc}\p{Cs}\p{Bidi_Control}]+/gu, ' ')
    .trim();
  return [...line.slice(0, 2 * LIMITS.titleLength)].slice(0, LIMITS.titleLength).join('').trimEnd() || null;
}
