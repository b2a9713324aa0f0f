// Turns redirect rules into links and into a domain's settings, as far as those can stand in for them.
import { LIMITS } from '$lib/domain/limits';
import { CODE_LIMITS } from '$lib/domain/urls/code';
import type { SkippedRow } from '$lib/domain/transfer/import';
import { splitUrl } from '$lib/domain/urls/destinations/query';
import type { Format, RawRow, Source } from '../formats';
import { isSkipped } from '../types';
import { codeInShortUrl, quote } from '../values';
import { hostIn, ORIGIN, PATH, skipRule, type ReadRules, type Rule } from './rule';

const SCHEME = /^[a-z][a-z\d+.-]*:/i;

/** The first rule for each source, by `keyOf`. */
type Rules = Map<string, Rule>;

function keyOf(host: string, code: string, isSplat: boolean): string {
  return `${host}/${code}${isSplat ? '/*' : ''}`;
}

async function indexRules(read: ReadRules): Promise<Rules> {
  const rules: Rules = new Map();
  let bytes = 0;
  for await (const batch of read((count) => (bytes = count))) {
    for (const rule of batch) {
      if (isSkipped(rule)) continue;
      const key = keyOf(hostIn(rule.origin), rule.code, rule.isSplat);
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
  const hosts = ORIGIN.test(address) ? [hostIn(address)] : [hostIn(from.origin), ''];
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
  let { target, status, forwardsQuery } = rule;
  for (let step = 0, from = rule; step <= LIMITS.ruleChain && target.length <= LIMITS.urlLength; step++) {
    const [address, query, fragment] = splitUrl(target);
    const next = ruleAt(rules, from, address);
    if (!next && SCHEME.test(target)) return { ...rule, target, status, forwardsQuery };
    if (!next) {
      const message = `${quote(target)} is a path on the old site, and no rule says where it leads. Write it as a whole URL.`;
      return skipRule(rule, 'relative_target', message);
    }
    from = next.rule;
    const parts = from.target.split(from.isSlashOptional && next.rest === '' ? `/${PATH}` : PATH);
    if (parts.length * next.rest.length > 2 * LIMITS.urlLength) break;
    const [base, ownQuery, ownFragment] = splitUrl(from.isSplat ? parts.join(next.rest) : from.target);
    const kept = ownQuery || (from.forwardsQuery ? query : '');
    forwardsQuery &&= from.forwardsQuery;
    target = base + (kept && `?${kept}`) + (ownFragment || fragment);
    if (/^(30[18])?$/.test(status) && /^30[237]$/.test(from.status)) status = from.status;
  }
  if (target.length > LIMITS.urlLength && SCHEME.test(target))
    return { ...rule, target, status, forwardsQuery };
  const message = `The rule leads round in a circle, or through more than ${LIMITS.ruleChain} other rules.`;
  return skipRule(rule, 'rule_loop', message);
}

/** Drops a final `{path}`, since a link appends the path by default. */
function withoutFinalPath(target: string, withSlash = false): string {
  const [base] = splitUrl(target);
  const isFinal = base.endsWith(`/${PATH}`) && target.split(PATH).length === 2;
  return isFinal ? target.replace(withSlash ? `/${PATH}` : PATH, '') : target;
}

/** `/blog` and `/blog/*` are one link here. Gives its destination, if one serves both. */
function sharedTarget(rules: Rules, rule: Rule): string | undefined {
  const twin = rules.get(keyOf(hostIn(rule.origin), rule.code, !rule.isSplat));
  const other = twin && followRule(rules, twin);
  if (!other || isSkipped(other)) return undefined;
  const [{ target: exact }, { target: splat }] = rule.isSplat ? [other, rule] : [rule, other];
  const bare = (url: string): string => url.replaceAll(PATH, '').replace(/\/(?=$|[?#])/, '');
  if (!splat.includes(PATH) || bare(exact) !== bare(splat)) return undefined;
  return withoutFinalPath(splat) === splat ? splat : exact;
}

function toRow(rules: Rules, given: Rule): RawRow | SkippedRow {
  const rule = followRule(rules, given);
  if (isSkipped(rule)) return rule;
  const { line, origin, code, isSplat, target, note } = rule;
  const forwards = isSplat && target.includes(PATH);
  const row: RawRow = { line, code, url: target, redirectStatus: rule.status, note };
  if (origin) row.shortUrl = `${origin}/`;
  if (rule.forwardsQuery) row.forwardQuery = 'true';
  if (code === '' && forwards)
    return skipRule(
      rule,
      'pattern',
      'The rule forwards every path, and a domain’s fallback is one fixed address.',
    );
  if (code === '') return { ...row, setting: isSplat ? 'not_found_url' : 'home_url' };
  const shared = sharedTarget(rules, rule);
  if (shared !== undefined || forwards)
    return { ...row, url: shared ?? withoutFinalPath(target, rule.isSlashOptional), forwardPath: 'true' };
  const unused =
    'Its destination does not use the splat, so only the code itself redirects, and no path under it.';
  return isSplat ? { ...row, note: note ? `${note} ${unused}` : unused } : row;
}

/** Reads the file's start once more, for the rules that others point at. */
export function resolveRules(format: Format, read: ReadRules): Source {
  return {
    format,
    async *read(onBytes) {
      const rules = await indexRules(read);
      for await (const batch of read(onBytes))
        yield batch.map((rule) => (isSkipped(rule) ? rule : toRow(rules, rule)));
    },
  };
}
