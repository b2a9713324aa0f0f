/** True for the ways in which databases and spreadsheets write a missing value. */
export function isBlank(text: string | undefined): text is undefined | '' {
  return !text || /^(null|\\N|n\/a|#N\/A|na|nan|none|never|-|–|—|0000-00-00.*)$/i.test(text);
}

/** A whole number, so the mark in `1,234` and `1.234` can only group thousands. Null for anything else. */
export function readCount(text: string): number | null {
  const bare = text.normalize('NFKC').replace(/^\+|[\s'’_]/g, '');
  const grouped = /^([1-9]\d{0,2}(?:([.,])(?:\d{2,3}\2)*\d{3}))(?:(?!\2)[.,]0+)?$/.exec(bare)?.[1];
  const plain = /^\d+([.,]\d+)?(e\+?\d+)?$/i.test(bare) ? bare.replace(',', '.') : undefined;
  const count = Number(grouped?.replace(/\D/g, '') ?? plain);
  return Number.isSafeInteger(count) ? count : null;
}

/** Spreadsheets translate FALSE. Any other value, such as a password, is a yes. */
export function readFlag(text: string | undefined): boolean | null {
  if (isBlank(text)) return null;
  return !/^(false|f|no|n|off|0|falsch|nein|faux|non|falso|onwaar)$/i.test(text) && readCount(text) !== 0;
}

/** A JSON list, or tags joined by `|` or else by commas. */
export function readTags(text: string, joinedByCommas: boolean): string[] {
  const tags = jsonList(text) ?? text.split(!joinedByCommas && text.includes('|') ? '|' : ',');
  return [...new Set(tags.map((tag) => tag.trim()))].filter((tag) => tag !== '');
}

function jsonList(text: string): string[] | null {
  if (!text.startsWith('[')) return null;
  try {
    const list = JSON.parse(text) as unknown[];
    return list.filter((tag) => typeof tag !== 'object').map(String);
  } catch {
    return null;
  }
}

/** The start of an address that is not a web page's. */
export const OTHER_SCHEME =
  /^([a-z][a-z\d+.-]*:\/\/|(mailto|tel|sms|geo|magnet|sip|xmpp|matrix|bitcoin|spotify):)\S/i;

export const LIKELY_CODE = /^[\p{L}\p{M}\p{Cf}\p{So}\p{Sk}\d_.~@/-]*$/u;

export function isUrl(cell = ''): boolean {
  return (
    OTHER_SCHEME.test(cell.trim()) ||
    /^["'<]?(https?:\/\/\S|([\p{L}\d-]+\.)+\p{L}{2,}(:\d+)?([/?#]|$))/iu.test(cell.trim())
  );
}

const SHORT_HOST = /^(https?:\/\/[^/]*|[^/]*[.:][^/]*(?=\/))/i;
/** None of these endings is a top-level domain. */
const FILE_NAME =
  /^[^/:?#]*\.([sx]?html?|php\d?|aspx?|jsp|cgi|pdf|txt|xml|json|csv|rss|css|js|jpe?g|png|gif|svg|webp|docx?|xlsx?|pptx?|mp[34]|gz|exe)([/?#]|$)/i;

/** Whether what would be taken for a host, as in `blog.html`, names a file. */
export function isFileName(url: string): boolean {
  return FILE_NAME.test(url);
}

export function quote(text = ''): string {
  return `“${text.length > 60 ? `${text.slice(0, 60).toWellFormed()}…` : text}”`;
}

/** What a short URL starts with. Without a scheme, https is assumed. */
export function originInShortUrl(shortUrl: string): string | null {
  const start = SHORT_HOST.exec(shortUrl)?.[0];
  return start === undefined ? null : start.includes('//') ? start : `https://${start}`;
}

/** The code in `https://s.example/menu`, `s.example/menu`, `/menu/` or `menu`. */
export function codeInShortUrl(shortUrl: string): string {
  const path = shortUrl.replace(SHORT_HOST, '').replace(/[?#].*/, '');
  const code = path.replace(/^\/|\/$/g, '');
  try {
    return decodeURIComponent(code);
  } catch {
    return code;
  }
}
