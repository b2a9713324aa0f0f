// The redirects of vercel.json and firebase.json. Both hosts pass the visitor's query on.
import type { SkippedRow } from '$lib/domain/transfer/import';
import { BrokenFile, requireShort } from '../../text/directives';
import { parseLooseJson } from '../../text/json';
import { createSplitter, type Element } from '../../text/json-elements';
import type { Text } from '../../text/text';
import type { RawRow, Source } from '../formats';
import { isSkipped } from '../types';
import { readFlag } from '../values';
import { resolveRules } from './resolve';
import { globMatch, regexMatch, textIn, toRule, type ReadRules, type Rule } from './rule';

function vercelRule({ line, shortUrl = '', url = '', ...raw }: RawRow): Rule | SkippedRow {
  const status = raw.redirectStatus || (readFlag(raw.permanent) === false ? '307' : '308');
  const condition = raw.has || raw.missing;
  return toRule(globMatch(shortUrl), { line, target: url, status, condition, forwardsQuery: true });
}

/** Reads the rows of a list in JSON as Vercel's rules. */
export function withRulesResolved(source: Source): Source {
  return resolveRules(source.format, async function* (onBytes) {
    for await (const rows of source.read(onBytes))
      yield rows.map((row) => (isSkipped(row) ? row : vercelRule(row)));
  });
}

function firebaseRule({ line, text }: Element): Rule | SkippedRow {
  requireShort(line, text.length);
  const entry = parseLooseJson(text);
  if (typeof entry !== 'object' || entry === null)
    throw new BrokenFile(line, 'starts an entry that is no JSON object');
  const field = (name: string): string => textIn(entry, name) ?? '';
  const glob = field('source') || field('glob');
  const match = field('regex')
    ? // Firebase matches the whole path, and calls the groups :1 or :name.
      {
        ...regexMatch(field('regex').replace(/^\^?/, '^').replace(/\$?$/, '$')),
        placeholder: /(?<=\/):\w+\*?/g,
      }
    : globMatch(glob === '**' ? '/**' : glob, /[*(:?[{]|^!/);
  return toRule(match, {
    line,
    target: field('destination'),
    status: field('type') || '301',
    forwardsQuery: true,
  });
}

export function readFirebase(text: Text): ReadRules {
  return async function* (onBytes) {
    const splitter = createSplitter();
    for await (const piece of text(onBytes)) {
      const elements = splitter.push(piece);
      const fault = splitter.fault();
      if (fault) throw new BrokenFile(null, fault);
      yield elements.map(firebaseRule);
    }
    const unfinished = splitter.unfinished();
    if (unfinished) throw new BrokenFile(null, unfinished);
  };
}
