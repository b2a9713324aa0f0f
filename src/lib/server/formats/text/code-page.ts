import chardet from 'chardet';

const WESTERN = 'windows-1252';
/** Below this many bytes, or this confidence out of 100, chardet's statistics are close to chance. */
const ENOUGH_BYTES = 200;
const ENOUGH_CONFIDENCE = 50;

/** Letters of Polish, Czech or Slovak, where a Western word would have a sign such as ³ or ¿. */
const CENTRAL_EUROPEAN = /[a-z]{2}[\xE0-\xFF]*[\x9D\x9F\xB3\xB9\xBE\xBF][a-z\xE0-\xFF]/;

/** The bytes that everyday words have in each code page, the narrowest first. */
const SHAPES: [encoding: string, word: RegExp][] = [
  [
    'windows-1251',
    /^(?:(?:[\xC0-\xDF\xA8]?[\xE0-\xFF\xB8\xB3\xBA\xBF]+|[\xC0-\xDF]{1,3})?[ -~\x85\x96\x97\xAB\xB9\xBB])+$/,
  ],
  ['euc-kr', /^(?:[ -~]|[\xB0-\xC8][\xA1-\xFE])+$/],
  ['gb18030', /^(?:[ -~]|[\xA1\xA3\xB0-\xD7][\xA1-\xFE])+$/],
  ['shift_jis', /^(?:[ -~]|[\x81-\x83\x88-\x98][\x40-\xFC])+$/],
  ['big5', /^(?:[ -~]|[\xA1\xA4-\xC6][\x40-\xFE])+$/],
];

/** Guesses the legacy code page of some words, given with one character for each byte and a space after each. */
export function codePage(sample: string): string {
  // Accents that stand alone between ASCII letters are too little for the statistics to go by.
  const alone = !/[\x80-\xFF]{3}|\x83[@-~]\x83[@-~]\x83/.test(sample);
  const isShort = sample.length < ENOUGH_BYTES;
  if (isShort && CENTRAL_EUROPEAN.test(sample)) return 'windows-1250';
  if (alone && isShort) return WESTERN;

  const bytes = Buffer.from(sample, 'latin1');
  const guesses = chardet
    .analyse(bytes)
    .filter(({ name }) =>
      alone ? /^(ISO-8859-[129]|windows-125[024])$/.test(name) : !name.startsWith('UTF'),
    )
    .map(({ name, confidence }) => ({ encoding: decoderFor(name, bytes), confidence }));
  const best = guesses.find(({ encoding }) => encoding !== null);
  const isSure = !isShort && (best?.confidence ?? 0) >= ENOUGH_CONFIDENCE;
  const shaped = alone || isSure ? undefined : SHAPES.find(([, shape]) => shape.test(sample))?.[0];
  const guessed = best?.encoding ?? WESTERN;
  const isOtherAlphabet = /^(windows-125[356]|iso-8859-[678])$/.test(guessed);
  // Greek, Hebrew and Arabic words have the shape of Cyrillic ones.
  if (shaped === 'windows-1251' && isOtherAlphabet && (best?.confidence ?? 0) >= 20) return guessed;
  return shaped ?? guessed;
}

/** Returns the encoding's standard name, or null if Node lacks it or the bytes are not valid in it. */
function decoderFor(name: string, bytes: Buffer): string | null {
  try {
    const decoder = new TextDecoder(name === 'ISO-8859-2' ? 'windows-1250' : name, { fatal: true });
    decoder.decode(bytes, { stream: true });
    return decoder.encoding;
  } catch {
    return null;
  }
}
