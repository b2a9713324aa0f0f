import { formatCount, LIMITS } from '../limits';
import { failure, success, type Failure, type Result } from '../result';

const PADDING = /[\s\u200b-\u200f\u202a-\u202e\u2060]/;
const WRAPPERS = ['""', "''", '<>', '“”', '‘’', '„“', '«»', '``'];
const HOST_AND_PORT = /^([^/:?#]*\.[^/:?#]*|localhost):\d+([/?#]|$)/i;
const LIKELY_HOST = /^(localhost|\[.+\]|\d+\.\d+\.\d+\.\d+|[^.].*[.。]\p{L}[^.]+\.?)(:\d+)?$/iu;

/** Removes what copying adds around an address. A quote goes only with its partner: a URL may end in one. */
export function unwrap(typed: string): string {
  let start = 0;
  let end = typed.length;
  while (start < end) {
    if (PADDING.test(typed.charAt(start))) start++;
    else if (PADDING.test(typed.charAt(end - 1))) end--;
    else if (end - start > 1 && WRAPPERS.includes(typed.charAt(start) + typed.charAt(end - 1))) {
      start++;
      end--;
    } else break;
  }
  return typed.slice(start, end);
}

/** Reads an http or https URL as a person would type or paste it. */
export function parseTypedUrl(typed: string, field = 'url'): Result<URL> {
  const invalid = (message: string): Failure => failure('invalid_url', message, field);
  const tooLong = (): Failure =>
    invalid(`The URL is too long: the limit is ${formatCount(LIMITS.urlLength)} characters once encoded.`);

  let text = unwrap(typed);
  if (text === '') return invalid('Enter a URL, such as https://example.com/page.');
  if (text.length > 2 * LIMITS.urlLength) return tooLong();
  if (/[\n\r\u2028\u2029]/.test(text)) return invalid('The URL has a line break inside. Put it on one line.');
  if (/\p{Cc}/u.test(text)) return invalid('The URL has a tab or a control character inside. Remove it.');
  if (/^[^?#]* https?:\/\//i.test(text)) {
    return invalid('There is other text before a URL here. Give one URL and nothing else.');
  }

  const scheme = HOST_AND_PORT.test(text) ? undefined : /^([a-z][a-z\d+.-]*):/i.exec(text)?.[1];
  if (scheme === undefined) {
    text = text.replace(/^\/\//, '');
    const [host = ''] = text.split(/[/?#\\]/, 1);
    if (host.includes('@')) return invalid('This looks like an e-mail address. Enter a web address instead.');
    if (host.length > 300 || /\s/.test(host) || !LIKELY_HOST.test(host)) {
      return invalid('This is not a web address. It needs a domain, as in example.com/page.');
    }
    text = `https://${text}`;
  } else if (!/^https?$/i.test(scheme)) {
    return invalid(
      `Only http and https addresses work here, and this one starts with “${scheme.slice(0, 20)}:”.`,
    );
  }

  const url = URL.parse(text);
  if (url === null) return invalid('The URL has no valid domain or port. Check it for typing mistakes.');
  if (url.username !== '' || url.password !== '') {
    return invalid('The URL has a user name or password in it, which every visitor would see. Remove it.');
  }
  return url.href.length > LIMITS.urlLength ? tooLong() : success(url);
}
