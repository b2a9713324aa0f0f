import { createRequire } from 'node:module';
import { foldCode } from '$lib/domain/urls/code';

const require = createRequire(import.meta.url);
/** Loaded when the first code needs it. */
let unhomoglyph: ((text: string) => string) | undefined;

/**
 * Replaces look-alike letters with Latin ones. ASCII stays, since Unicode's table would spell m as rn and turn
 * digits into letters.
 */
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
