import type { LinkFields } from '$lib/domain/links/link-fields';

const URL_IN_TEXT = /(?:https?:\/\/|\b(?:mailto|tel|sms|magnet):)[^\s<>"“”«»。、，！？（）「」]+/gi;
const SENTENCE_MARK = /[.,;:!?'’…*]/;
const OPENERS: Record<string, string> = { ')': '(', ']': '[', '}': '{' };

/** Drops what the sentence added. A closing bracket stays if the URL opened it, as Wikipedia's do. */
function withoutPunctuation(found: string): string {
  const count = (character: string): number => found.split(character).length - 1;
  const unopened = new Map(
    Object.entries(OPENERS).map(([close, open]) => [close, count(close) - count(open)]),
  );
  let end = found.length;
  for (; ; end--) {
    const last = found.charAt(end - 1);
    const surplus = unopened.get(last) ?? 0;
    if (surplus > 0) unopened.set(last, surplus - 1);
    else if (!SENTENCE_MARK.test(last)) return found.slice(0, end);
  }
}

function urlsIn(text: string): string[] {
  const found = text.match(URL_IN_TEXT) ?? [];
  // Without a sentence around it, every character is the URL's own.
  if (found.length > 0 && /^([a-z][a-z\d+.-]*:\/\/|mailto:|tel:|sms:|magnet:)\S+$/i.test(text)) return [text];
  return [...new Set(found.map(withoutPunctuation))];
}

/**
 * The form as a share or the bookmarklet fills it, or undefined if the query shares nothing. Android has no
 * field for a URL, so apps put it somewhere in `text`, or in `title`. Text with no URL is shown as it came.
 */
export function sharedFields(query: URLSearchParams, blank: LinkFields): LinkFields | undefined {
  const read = (name: string): string => (query.get(name) ?? '').replace(/\s+/g, ' ').trim();
  const [text, title] = [read('text'), read('title')];
  const url = read('url') || urlsIn(text).join('\n') || urlsIn(title).join('\n') || text || title;
  return url === '' ? undefined : { ...blank, url };
}
