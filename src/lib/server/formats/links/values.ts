/** How databases and spreadsheets write that there is no value. */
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
  return !/^(false|f|no|n|off|0|falsch|nein|faux|non|falso|onwaar)$/i.test(text);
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

/** The code in `https://s.example/menu`, `s.example/menu`, `/menu/` or `menu`. */
export function codeInShortUrl(shortUrl: string): string {
  const path = shortUrl.replace(/^(https?:\/\/[^/]*|[^/]*[.:][^/]*(?=\/))/i, '').replace(/[?#].*/, '');
  const code = path.replace(/^\/|\/$/g, '');
  try {
    return decodeURIComponent(code);
  } catch {
    return code;
  }
}
