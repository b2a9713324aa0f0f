// Which codes people may choose, and which an import may bring.
import { phrase } from '../languages/wording';
import { LIMITS } from '../limits';
import { failure, success, type Result } from '../result';
import { CODE_LIMITS, CODE_ALPHABET, firstSegment, isCode, isReserved, isSharedName } from './code';

/** Where an invisible character is part of the spelling: in a flag, a keycap, an emoji or a script that joins. */
const NEEDED_INVISIBLES = [
  /(?<=\u{1f3f4})[\u{e0030}-\u{e007a}]{3,7}\u{e007f}/gu,
  /(?<=\d)\ufe0f(?=\u20e3)/g,
  /(?<=\p{Extended_Pictographic}\p{Emoji_Modifier}?\ufe0f?)\u200d(?=\p{Extended_Pictographic})/gu,
  /(?<=\p{Extended_Pictographic})[\ufe0e\ufe0f]/gu,
  /(?<=\p{Lo}\p{M}*)(\u200c|\u200d)/gu,
];
const FORBIDDEN_CHARACTER =
  /[^\p{L}\p{M}\p{Nd}\p{Extended_Pictographic}\p{Emoji_Modifier}\p{Regional_Indicator}._~@+/-]|\p{Default_Ignorable_Code_Point}|(?<=^|\/)\p{M}/u;

function aliasFault(alias: string): string | null {
  if (alias === '') return phrase('The alias is empty. Leave it out to get a random code.');
  if (alias.length > 2 * LIMITS.aliasLength || [...alias].length > LIMITS.aliasLength) {
    return phrase('An alias can have at most {max} characters.', { max: LIMITS.aliasLength });
  }
  const visible = NEEDED_INVISIBLES.reduce((text, needed) => text.replace(needed, ''), alias);
  const character = FORBIDDEN_CHARACTER.exec(visible)?.[0];
  if (character !== undefined) {
    const invisible = /[\p{C}\p{M}\p{Default_Ignorable_Code_Point}]/u.test(character);
    const name = /\s/.test(character)
      ? phrase('a space')
      : invisible
        ? phrase('an invisible character')
        : phrase('“{character}”', { character });
    return phrase('An alias cannot contain {subject}. Use letters, digits, emoji, and any of - _ . ~ @ + /', {
      subject: name,
    });
  }
  if (alias.split('/').length > LIMITS.aliasSegments) {
    return phrase('An alias can have at most {max} parts between slashes.', { max: LIMITS.aliasSegments });
  }
  if (alias.startsWith('.') || alias.endsWith('.')) return phrase('An alias cannot start or end with a dot.');
  if (alias.startsWith('+')) return phrase('An alias cannot start with a plus.');
  if (alias.endsWith('+')) return phrase('An alias cannot end with a plus, which opens a link’s preview.');
  return isCode(alias) ? null : phrase('A part of the alias before or after a slash is empty, or only dots.');
}

/** Whether somebody could have chosen this code here, or been given it. */
export function isAlias(text: string): boolean {
  return aliasFault(text) === null;
}

function reservedName(code: string): string {
  return (isReserved(firstSegment(code)) ? firstSegment(code) : code).slice(-64);
}

export function parseAlias(typed: string, field = 'customAlias'): Result<string> {
  const alias = typed.trim().normalize('NFC').replace(/^\//, '');
  if (isReserved(alias)) {
    return failure(
      'reserved_alias',
      phrase('“{alias}” is reserved. Choose another alias.', { alias: reservedName(alias) }),
      field,
    );
  }
  const fault = aliasFault(alias);
  return fault === null ? success(alias) : failure('invalid_alias', fault, field);
}

/** Checks an imported code. A printed link cannot be changed, so any code that a path can carry is kept. */
export function parseImportedCode(given: string): Result<string> {
  const code = given.trim().normalize('NFC');
  if (isReserved(code) && !isSharedName(code))
    return failure('reserved_alias', `“${reservedName(code)}” is reserved for a page of Shrink.`);
  if (code.endsWith('+'))
    return failure('invalid_alias', 'A code cannot end with a plus, which opens a link’s preview.');
  if (isCode(code)) return success(code);
  return failure(
    'invalid_alias',
    `A code has at most ${CODE_LIMITS.codeLength} characters in ${CODE_LIMITS.codeSegments} parts between slashes, no part that is empty or only dots, and no control character.`,
  );
}

const WORDS = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g;
const UNSPEAKABLE = /^[^aeiouy\d]{3,}$|[^aeiouy\d]{5}/i;

/**
 * For a code of which nobody noted whether it was chosen. One that this server could have drawn counts as
 * generated, and so do another shortener's random letters. `codeLength` is the CODE_LENGTH setting.
 */
export function looksGenerated(code: string, codeLength: number): boolean {
  if (!/^[a-z\d]{4,}$/i.test(code)) return false;
  if (code.length === codeLength && [...code].every((letter) => CODE_ALPHABET.includes(letter))) return true;
  const words = code.match(WORDS) ?? [];
  const isWord = (word: string): boolean => word === word.toUpperCase() || !UNSPEAKABLE.test(word);
  return words.length > Math.max(2, 0.4 * code.length) || !words.every(isWord);
}
