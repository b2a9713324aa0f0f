// The redirects of netlify.toml. Each table is parsed on its own, so that it has a line and the file may be large.
import { parse, TomlError, type TomlTable } from 'smol-toml';
import type { SkippedRow } from '$lib/domain/transfer/import';
import { BrokenFile, requireShort } from '../../text/directives';
import { readLines } from '../../text/lines';
import type { Text } from '../../text/text';
import { netlifyRule } from './netlify';
import { textIn, type ReadRules, type Rule } from './rule';

const HEADER = /^\s*\[\[?[\w"'./ -]+\]\]?\s*(#.*)?$/;
const PART_OF_A_RULE = /^\s*\[\s*redirects\s*\./;
const HOLDS_RULES = /^[ \t]*(\[\[? *["']?redirects|redirects *=)/m;
const CONDITIONS = ['conditions', 'query', 'params', 'parameters'];

function parseTable(line: number, text: string): TomlTable {
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split('\n')[0]?.replace('Invalid TOML document: ', '');
    throw new BrokenFile(line + error.line - 1, `is not TOML (${cause})`);
  }
}

function rulesIn(line: number, text: string): (Rule | SkippedRow)[] {
  if (!HOLDS_RULES.test(text)) return [];
  const { redirects = [] } = parseTable(line, text);
  if (!Array.isArray(redirects))
    throw new BrokenFile(line, 'needs two pairs of brackets, as in [[redirects]]');
  return redirects.map((entry) => {
    const values = new Map<string, unknown>(Object.entries(entry));
    const field = (name: string): string | undefined => textIn(entry, name);
    const conditions = CONDITIONS.flatMap((name) => Object.keys(values.get(name) ?? {}));
    const [from = '', to = ''] = [field('from') ?? field('origin'), field('to') ?? field('destination')];
    return netlifyRule(line, from, to, field('status'), conditions.join(', '));
  });
}

export function readNetlifyToml(text: Text): ReadRules {
  return async function* (onBytes) {
    let [start, table] = [1, ''];
    for await (const lines of readLines(text(onBytes))) {
      const rules: (Rule | SkippedRow)[] = [];
      for (const { line, text: written } of lines) {
        if (HEADER.test(written) && !PART_OF_A_RULE.test(written)) {
          rules.push(...rulesIn(start, table));
          [start, table] = [line, ''];
        }
        table += written.startsWith('```') ? '\n' : `${written}\n`;
        requireShort(start, table.length);
      }
      yield rules;
    }
    yield rulesIn(start, table);
  };
}
