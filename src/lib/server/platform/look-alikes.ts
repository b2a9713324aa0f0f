import { createRequire } from 'node:module';
import { foldCode } from '$lib/domain/urls/code';

const require = createRequire(import.meta.url);
/** Loaded when the first code needs it. */
let unhomoglyph: ((text: string) => string) | undefined;

/** Unicode's table would also spell an m as rn, and take digits for letters. So ASCII stays as it is. */
function inPlainLetters(code: string): string {
  const lookUp = (unhomoglyph ??= require('unhomoglyph') as (text: string) => string);
  const plain = (letter: string): string => lookUp(letter).replace('rn', 'm');
  return code
    .normalize('NFKD')
    .replace(/[^ -~]/gu, plain)
    .normalize('NFC');
}

/** The other codes that a reader would take this one for. A capital I passes for an l in most typefaces. */
export function lookAlikesOf(code: string): string[] {
  if (/^[ -HJ-~]*$/.test(code)) return [];
  const plain = inPlainLetters(code);
  const forms = new Set([plain, plain.replaceAll('I', 'l'), inPlainLetters(foldCode(code))]);
  return [...forms].filter((form) => foldCode(form) !== foldCode(code));
}
