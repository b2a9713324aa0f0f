// Netlify's and Vercel's rules, as far as a short link or a domain's setting can stand in for them.
import { LIMITS } from '$lib/domain/limits';
import { CODE_LIMITS } from '$lib/domain/urls/code';
import type { SkippedRow } from '$lib/domain/transfer/import';
import { splitUrl } from '$lib/domain/urls/destinations/query';
import type { RawRow, Source } from './formats';
import { isSkipped } from './types';
import { codeInShortUrl, quote, readFlag } from './values';

/** `/*`, `/:name*`, `/:name+`, `/:name(.*)` or `/(.*)`, at the end of a source. */
const SPLAT = /\/(?:\*|:(\w+)(?:[*+]|\(\.[*+]\))|(\(\.[*+]\)))\/?$/;
const ORIGIN = /^https?:\/\/([^/?#]*)/i;
const SCHEME = /^[a-z][a-z\d+.-]*:/i;
const PATH = '{path}';

interface Rule {
  line: number;
  /** Empty unless the source is a whole URL. */
  host: string;
  code: string;
  isSplat: boolean;
  /** With PATH where the splat goes. */
  target: string;
  status: string;
}

/** The first rule for each source, by `keyOf`. */
type Rules = Map<string, Rule>;

function keyOf(host: string, code: string, isSplat: boolean): string {
  return `${host}/${code}${isSplat ? '/*' : ''}`;
}

function hostIn(url: string): string {
  return ORIGIN.exec(url)?.[1]?.toLowerCase() ?? '';
}

function readRule(raw: RawRow): Rule | SkippedRow {
  const { line, shortUrl = '', url = '' } = raw;
  const skip = (reason: string, message: string): SkippedRow => ({ line, reason, message });
  if (shortUrl === '') return skip('broken_row', 'The rule has no source.');
  if (url === '') return skip('invalid_url', 'The row has no destination.');
  const path = shortUrl.replace(ORIGIN, '');
  const [splat, name, group] = SPLAT.exec(path) ?? [];
  const fixed = path.slice(0, path.length - (splat?.length ?? 0));
  if (/[*(:]/.test(fixed))
    return skip(
      'pattern',
      `${quote(shortUrl)} is a pattern. A short link has a fixed code, and at most a splat after it.`,
    );
  if (raw.has || raw.missing || fixed.includes('?'))
    return skip('condition', `${quote(shortUrl)} redirects only under a condition.`);
  const placeholder = new RegExp(group ? '\\$1(?!\\d)' : `:${name ?? 'splat'}\\b[*+]?`, 'g');
  return {
    line,
    host: hostIn(shortUrl),
    code: codeInShortUrl(`/${fixed.replace(/^\//, '')}`),
    isSplat: splat !== undefined,
    target: splat ? url.replace(placeholder, PATH) : url,
    status: raw.redirectStatus || (readFlag(raw.permanent) === false ? '307' : ''),
  };
}

async function indexRules(source: Source): Promise<Rules> {
  const rules: Rules = new Map();
  let bytes = 0;
  for await (const rows of source.read((read) => (bytes = read))) {
    for (const row of rows) {
      const rule = isSkipped(row) ? row : readRule(row);
      if (isSkipped(rule) || !/^(30\d)?$/.test(rule.status)) continue;
      const key = keyOf(rule.host, rule.code, rule.isSplat);
      if (!rules.has(key)) rules.set(key, rule);
      if (rules.size === LIMITS.indexedRules) return rules;
    }
    if (bytes > LIMITS.indexedRulesBytes) break;
  }
  return rules;
}

/** The earliest rule that answers this address. Never the fallback: the old site may have had a file there. */
function ruleAt(rules: Rules, from: Rule, address: string): { rule: Rule; rest: string } | undefined {
  if (!ORIGIN.test(address) && !/^\/(?!\/)/.test(address)) return undefined;
  const hosts = ORIGIN.test(address) ? [hostIn(address)] : [from.host, ''];
  const segments = address.replace(ORIGIN, '').slice(1).split('/');
  const matches = hosts.flatMap((host) => [
    { rule: rules.get(keyOf(host, codeInShortUrl(address), false)), rest: '' },
    ...segments.slice(0, CODE_LIMITS.codeSegments).map((_, index) => {
      const code = codeInShortUrl(`/${segments.slice(0, index + 1).join('/')}`);
      const rule = code === '' ? undefined : rules.get(keyOf(host, code, true));
      return { rule, rest: rule ? segments.slice(index + 1).join('/') : '' };
    }),
  ]);
  return matches
    .flatMap(({ rule, rest }) => (rule ? { rule, rest } : []))
    .sort((one, other) => one.rule.line - other.rule.line)[0];
}

/** The rule, leading straight to where its visitors ended up. One temporary step makes the whole way temporary. */
function followRule(rules: Rules, rule: Rule): Rule | SkippedRow {
  const { line } = rule;
  let { target, status } = rule;
  for (let step = 0, from = rule; step <= LIMITS.ruleChain && target.length <= LIMITS.urlLength; step++) {
    const [address, query, fragment] = splitUrl(target);
    const next = ruleAt(rules, from, address);
    if (!next && SCHEME.test(target)) return { ...rule, target, status };
    if (!next) {
      const message = `${quote(target)} is a path on the old site, and no rule says where it leads. Write it as a whole URL.`;
      return { line, reason: 'relative_target', message };
    }
    from = next.rule;
    const parts = from.target.split(PATH);
    if (parts.length * next.rest.length > 2 * LIMITS.urlLength) break;
    const [base, ownQuery, ownFragment] = splitUrl(from.isSplat ? parts.join(next.rest) : from.target);
    target = base + ((ownQuery || query) && `?${ownQuery || query}`) + (ownFragment || fragment);
    if (/^(30[18])?$/.test(status) && /^30[237]$/.test(from.status)) status = from.status;
  }
  if (target.length > LIMITS.urlLength && SCHEME.test(target)) return { ...rule, target, status };
  const message = `The rule leads round in a circle, or through more than ${LIMITS.ruleChain} other rules.`;
  return { line, reason: 'rule_loop', message };
}

/** Drops a final `{path}`, since a link appends the path by default. */
function withoutFinalPath(target: string): string {
  const [base] = splitUrl(target);
  const isFinal = base.endsWith(`/${PATH}`) && target.split(PATH).length === 2;
  return isFinal ? target.replace(PATH, '') : target;
}

/** `/blog` and `/blog/*` are one link here. Gives its destination, if one serves both. */
function sharedTarget(rules: Rules, rule: Rule): string | undefined {
  const twin = rules.get(keyOf(rule.host, rule.code, !rule.isSplat));
  const other = twin && followRule(rules, twin);
  if (!other || isSkipped(other)) return undefined;
  const [{ target: exact }, { target: splat }] = rule.isSplat ? [other, rule] : [rule, other];
  const bare = (url: string): string => url.replaceAll(PATH, '').replace(/\/(?=$|[?#])/, '');
  if (!splat.includes(PATH) || bare(exact) !== bare(splat)) return undefined;
  return withoutFinalPath(splat) === splat ? splat : exact;
}

function toRow(rules: Rules, raw: RawRow): RawRow | SkippedRow {
  const given = readRule(raw);
  const rule = isSkipped(given) ? given : followRule(rules, given);
  if (isSkipped(rule)) return rule;
  const { line, code, isSplat, target } = rule;
  const forwards = isSplat && target.includes(PATH);
  const row = { ...raw, code, url: target, redirectStatus: rule.status };
  if (code === '' && forwards) {
    const message = `${quote(raw.shortUrl)} forwards every path, and a domain’s fallback is one fixed address.`;
    return { line, reason: 'pattern', message };
  }
  if (code === '') return { ...row, setting: isSplat ? 'not_found_url' : 'home_url' };
  const shared = sharedTarget(rules, rule);
  if (shared !== undefined || forwards)
    return { ...row, url: shared ?? withoutFinalPath(target), forwardPath: 'true' };
  const note =
    'Its destination does not use the splat, so only the code itself redirects, and no path under it.';
  return isSplat ? { ...row, note } : row;
}

/** Reads the file's start once more, for the rules that others point at. */
export function withRulesResolved(source: Source): Source {
  return {
    format: source.format,
    async *read(onBytes) {
      const rules = await indexRules(source);
      for await (const rows of source.read(onBytes))
        yield rows.map((row) => (isSkipped(row) ? row : toRow(rules, row)));
    },
  };
}
