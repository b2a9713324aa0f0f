const NOT_ASCII = /[^ -~\n]/;
/** Those of Latin, Greek and Cyrillic. In other scripts a mark is part of the spelling. */
const ACCENTS = /[\u0300-\u036f]/g;
/** Letters that Unicode does not take apart. */
const PLAIN: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ' };
const NOT_PLAIN = new RegExp(`[${Object.keys(PLAIN).join('')}]`, 'g');

function fold(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  const bare = text.normalize('NFKD').toLowerCase().replace(ACCENTS, '').normalize('NFC');
  return bare.replace(NOT_PLAIN, (letter) => PLAIN[letter] ?? letter);
}

/** A test of whether a text has every word of a search, whatever their order, case and accents. */
export function hasWordsOf(search: string): (text: string) => boolean {
  const words = [...new Set(fold(search).split(/\s+/))];
  return (text) => {
    const folded = fold(text);
    return words.every((word) => folded.includes(word));
  };
}
