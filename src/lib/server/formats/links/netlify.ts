import type { SkippedRow } from '$lib/domain/transfer/import';
import { readLines, ROW_LENGTH, tooLong, type Line } from '../text/lines';
import type { Text } from '../text/text';
import { NETLIFY, type RawRow, type Source } from './formats';
import { OTHER_SCHEME } from './values';

const TARGET = /^(\/|https?:\/\/)/i;

/** A `_redirects` file: `from to [status[!]] [conditions]`. */
export function openNetlify(text: Text, head: Line[]): Source | null {
  const lines = head.map((line) => tokensOf(line.text)).filter((tokens) => tokens.length > 0);
  const rules = lines.filter(
    ([from = '', ...rest]) =>
      TARGET.test(from) && !/[,;]/.test(from) && rest.some((to) => TARGET.test(to) || OTHER_SCHEME.test(to)),
  );
  if (rules.length === 0 || rules.length < lines.length / 2) return null;
  return {
    format: NETLIFY,
    async *read(onBytes) {
      for await (const batch of readLines(text(onBytes)))
        yield batch.map(toRaw).filter((row) => row !== null);
    },
  };
}

function tokensOf(text: string): string[] {
  const tokens = text.split(/\s+/).filter((token) => token !== '');
  const comment = tokens.findIndex((token) => /^(#|```)/.test(token));
  return comment < 0 ? tokens : tokens.slice(0, comment);
}

function toRaw({ line, text }: Line): RawRow | SkippedRow | null {
  if (text.length > ROW_LENGTH) return tooLong(line);
  const [from, url = '', ...rest] = tokensOf(text);
  if (from === undefined) return null;
  const status = /^\d+!?$/.test(rest[0] ?? '') ? rest.shift() : undefined;
  return { line, shortUrl: from, url, redirectStatus: status?.replace('!', ''), has: rest.join(' ') };
}
