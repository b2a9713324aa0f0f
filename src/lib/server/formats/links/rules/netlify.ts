import type { SkippedRow } from '$lib/domain/transfer/import';
import { readLines, ROW_LENGTH, tooLong, type Line } from '../../text/lines';
import type { Text } from '../../text/text';
import type { Source } from '../formats';
import { OTHER_SCHEME } from '../values';
import { resolveRules } from './resolve';
import { globMatch, toRule, type Rule } from './rule';

const TARGET = /^(\/|https?:\/\/)/i;

/** A `_redirects` file: `from to [status[!]] [conditions]`. */
export function openNetlify(text: Text, head: Line[]): Source | null {
  const lines = head.map((line) => tokensOf(line.text)).filter((tokens) => tokens.length > 0);
  const rules = lines.filter(
    ([from = '', ...rest]) =>
      TARGET.test(from) && !/[,;]/.test(from) && rest.some((to) => TARGET.test(to) || OTHER_SCHEME.test(to)),
  );
  if (rules.length === 0 || rules.length < lines.length / 2) return null;
  return resolveRules({ name: 'netlify' }, async function* (onBytes) {
    for await (const batch of readLines(text(onBytes)))
      yield batch.map(readRule).filter((rule) => rule !== null);
  });
}

function tokensOf(text: string): string[] {
  const tokens = text.split(/\s+/).filter((token) => token !== '');
  const comment = tokens.findIndex((token) => /^(#|```)/.test(token));
  return comment < 0 ? tokens : tokens.slice(0, comment);
}

function readRule({ line, text }: Line): Rule | SkippedRow | null {
  if (text.length > ROW_LENGTH) return tooLong(line);
  const [from, ...rest] = tokensOf(text);
  if (from === undefined) return null;
  // The query parameters that a rule asks for stand before its destination.
  const [target = ''] = rest.splice(
    Math.max(
      0,
      rest.findIndex((token) => !/^[\w-]+=/.test(token)),
    ),
    1,
  );
  const status = rest.find((token) => /^\d+!?$/.test(token));
  const condition = rest.filter((token) => token !== status).join(' ');
  return netlifyRule(line, from, target, status?.replace('!', ''), condition);
}

/** Netlify and Cloudflare Pages both pass the visitor's query on. */
export function netlifyRule(
  line: number,
  from: string,
  target: string,
  status = '301',
  condition = '',
): Rule | SkippedRow {
  return toRule(globMatch(from), { line, target, status, condition, forwardsQuery: true });
}
