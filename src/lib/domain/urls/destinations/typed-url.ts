import { phrase } from '../../languages/wording';
import { LIMITS } from '../../limits';
import { failure, success, type Failure, type Result } from '../../result';

const PADDING = /[\s\u200b-\u200f\u202a-\u202e\u2060]/;
const WRAPPERS = ['""', "''", '<>', '“”', '‘’', '„“', '«»', '``'];
const MARKDOWN_LINK = /^\[[^\]]*\]\(\s*(\S+)(?:\s+"[^"]*")?\s*\)$/;
const SCHEME_TWICE = /^https?:\/*https?(:\/|\/\/)/i;
/** These run code or read files in the visitor's browser, so no setting allows them. */
const NEVER_SCHEMES = [
  'javascript',
  'vbscript',
  'data',
  'blob',
  'file',
  'filesystem',
  'view-source',
  'jar',
  'about',
];
const MISTYPED_HTTP = /^(?=.*t)(?=.*[hp])[htps]{3,6}$/i;
/** The URL standard lets a comma or an empty label pass. Braces get the error about `{path}`. */
const IMPOSSIBLE_HOST = /^\.|\.\.|[!"$&'()*+,;=`~]/;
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

export function isHarmfulScheme(scheme: string): boolean {
  return NEVER_SCHEMES.includes(scheme.toLowerCase());
}

function schemeFault(scheme: string, extraSchemes?: readonly string[]): string | null {
  const schemes = ['http', 'https', ...(extraSchemes ?? [])].filter((each) => !isHarmfulScheme(each));
  if (schemes.includes(scheme.toLowerCase())) return null;
  if (MISTYPED_HTTP.test(scheme))
    return phrase('This address starts with “{scheme}”. Did you mean “https:”?', { scheme: `${scheme}:` });
  const cause = phrase('Only {list} addresses work here, and this one starts with “{scheme}”.', {
    list: new Intl.ListFormat('en-GB').format(schemes),
    scheme: `${scheme.slice(0, 20)}:`,
  });
  if (!extraSchemes || isHarmfulScheme(scheme)) return cause;
  return phrase('{cause} The operator can allow it with EXTRA_SCHEMES.', { cause });
}

/** Reads a URL as a person would type or paste it: http, https, or one of `extraSchemes`. */
export function parseTypedUrl(typed: string, field = 'url', extraSchemes?: readonly string[]): Result<URL> {
  const invalid = (message: string): Failure => failure('invalid_url', message, field);
  const tooLong = (): Failure =>
    invalid(
      phrase('The URL is too long: the limit is {max} characters once encoded.', { max: LIMITS.urlLength }),
    );

  let text = unwrap(typed);
  if (text === '') return invalid(phrase('Enter a URL, such as https://example.com/page.'));
  if (text.length > 2 * LIMITS.urlLength) return tooLong();
  text = unwrap(MARKDOWN_LINK.exec(text)?.[1] ?? text);
  if (SCHEME_TWICE.test(text))
    return invalid(phrase('The scheme is there twice, as in “https://https://”. Remove one.'));
  if (/[\n\r\u2028\u2029]/.test(text))
    return invalid(phrase('The URL has a line break inside. Put it on one line.'));
  if (/\p{Cc}/u.test(text))
    return invalid(phrase('The URL has a tab or a control character inside. Remove it.'));
  if (/^[^?#]* https?:\/\//i.test(text)) {
    return invalid(phrase('There is other text before a URL here. Give one URL and nothing else.'));
  }

  const scheme = HOST_AND_PORT.test(text) ? undefined : /^([a-z][a-z\d+.-]*):/i.exec(text)?.[1];
  if (scheme === undefined) {
    text = text.replace(/^\/\//, '');
    const [host = ''] = text.split(/[/?#\\]/, 1);
    if (host.includes('@'))
      return invalid(phrase('This looks like an e-mail address. Enter a web address instead.'));
    if (host.length > 300 || /\s/.test(host) || !LIKELY_HOST.test(host)) {
      return invalid(phrase('This is not a web address. It needs a domain, as in example.com/page.'));
    }
    text = `https://${text}`;
  }
  const fault = schemeFault(scheme ?? 'https', extraSchemes);
  if (fault !== null) return invalid(fault);

  const url = URL.parse(text);
  if (url === null || (url.origin !== 'null' && IMPOSSIBLE_HOST.test(url.hostname)))
    return invalid(phrase('The URL has no valid domain or port. Check it for typing mistakes.'));
  if (/^[^:]+:\/*$/.test(url.href))
    return invalid(phrase('Nothing follows “{scheme}”. Add the address.', { scheme: url.protocol }));
  // In ssh://git@example.com the name is part of the address.
  if ((url.username !== '' && url.protocol.startsWith('http')) || url.password !== '') {
    return invalid(
      phrase('The URL has a user name or password in it, which every visitor would see. Remove it.'),
    );
  }
  return url.href.length > LIMITS.urlLength ? tooLong() : success(url);
}
