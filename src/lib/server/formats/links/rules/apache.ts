// The redirects of Apache's mod_alias and mod_rewrite, in .htaccess or in a virtual host.
import type { SkippedRow } from '$lib/domain/transfer/import';
import { apacheSyntax, BrokenFile, mapDirectives, type Directive } from '../../text/directives';
import type { Text } from '../../text/text';
import {
  literalMatch,
  originOfName,
  regexMatch,
  requestedPath,
  toRule,
  type Action,
  type Match,
  type ReadRules,
  type Rule,
} from './rule';

const STATUSES = new Map(Object.entries({ permanent: '301', temp: '302', seeother: '303', gone: '410' }));
const VARIABLE = /[$%]\{[^}]*\}?|\$\d|%\d(?![\da-f])/i;
/** The blocks that do not narrow which requests a rule answers. */
const PLAIN_BLOCK = /^(IfModule [^!]|IfVersion |VirtualHost |Directory )/i;

type Said = [Match, Omit<Action, 'line'>];

/** mod_alias passes the visitor's query on unless the destination has one. */
function readRedirect(name: string, words: string[], line: number): Said {
  const [first = ''] = words;
  const given = STATUSES.get(first.toLowerCase()) ?? /^\d{3}$/.exec(first)?.[0];
  const [from, target = '', extra] = words.slice(given ? 1 : 0);
  if (from === undefined || extra !== undefined) throw new BrokenFile(line, 'needs a path and a destination');
  const status = given ?? (name === 'redirectpermanent' ? '301' : '302');
  const action = { target, status, forwardsQuery: !target.includes('?') };
  if (name === 'redirectmatch') return [regexMatch(from), { ...action, variable: /\$\d/ }];
  // Redirect appends whatever follows the path.
  if (/[?#]/.test(target) || target === '') return [literalMatch(from), action];
  return [{ ...literalMatch(from, true), placeholder: /$/, holdsSlash: !target.endsWith('/') }, action];
}

function readFlags(written = ''): Map<string, string> {
  const flags = written
    .replace(/^\[|\]$/g, '')
    .toLowerCase()
    .split(',');
  return new Map(flags.map((flag) => [flag.split('=')[0]?.trim() ?? '', flag.split('=')[1]?.trim() ?? '']));
}

function readRewrite(pattern: string, written: string, flags: Map<string, string>, base: string): Said {
  const has = (...names: string[]): boolean => names.some((name) => flags.has(name));
  const given = flags.get('r') ?? flags.get('redirect');
  const isUnderBase = base !== '/' && !pattern.startsWith('^/');
  const found = regexMatch(pattern);
  const match =
    isUnderBase && found.code !== null ? { ...found, code: literalMatch(base + found.code).code } : found;
  const target = written
    .replace(/[?&]%\{QUERY_STRING\}$|\?$/, '')
    .replace('%{REQUEST_URI}', () => requestedPath(match))
    .replace(/\\([^\w$])/g, (_, char: string) => (char === '%' ? '\0' : char));
  const variable = VARIABLE.test(target) ? VARIABLE : undefined;
  const isRedirect =
    given !== undefined && written !== '-' && !has('p', 'proxy', 'f', 'forbidden', 'g', 'gone');
  return [
    match,
    {
      target: (/^(\/|[a-z][a-z\d+.-]*:|[%$])/i.test(target) ? target : base + target).replaceAll('\0', '%'),
      status: STATUSES.get(given ?? '') ?? (given || '302'),
      forwardsQuery:
        written.endsWith('%{QUERY_STRING}') ||
        (!has('qsd', 'qsdiscard') && (!written.includes('?') || has('qsa', 'qsappend'))),
      noRedirect: isRedirect
        ? undefined
        : 'is not marked as a redirect. That takes a destination and the flag R.',
      note: isUnderBase
        ? `Its code starts with the RewriteBase, ${base}, where the file is taken to have been.`
        : undefined,
      variable,
    },
  ];
}

function createReader(): (directive: Directive, blocks: Directive[]) => Rule | SkippedRow | null {
  let [origin, base, isOff] = ['', '/', false];
  /** What the next RewriteRules depend on, and how many of them do. */
  let [condition, dependents] = ['', 0];
  const depend = (on: string, count: number): void =>
    void ([condition, dependents] = [on, Math.max(count, dependents)]);

  return ({ line, words: [written = '', ...words] }, blocks) => {
    const [name, [first = '', second, third]] = [written.toLowerCase(), words];
    let unless = blocks.map((block) => block.words.join(' ')).find((block) => !PLAIN_BLOCK.test(block));
    let said: Said | undefined;
    if (name === 'virtualhost' || name === 'servername') origin = originOfName(first);
    else if (name === 'rewritebase') base = first.replace(/\/?$/, '/');
    else if (name === 'rewriteengine') isOff = /^off$/i.test(first);
    else if (name === 'rewritecond') depend(`RewriteCond ${words.join(' ')}`, 1);
    else if (/^redirect(match|permanent|temp)?$/.test(name)) said = readRedirect(name, words, line);
    else if (name === 'rewriterule') {
      if (second === undefined || (third !== undefined && !/^\[.*\]$/.test(words.slice(2).join(''))))
        throw new BrokenFile(line, 'needs a pattern, a destination, and any flags in brackets');
      const flags = readFlags(words.slice(2).join(''));
      said = readRewrite(first, second, flags, base);
      unless ??= isOff ? 'RewriteEngine On' : dependents > 0 ? condition : undefined;
      dependents--;
      const skips = flags.has('c') || flags.has('chain') ? 1 : Number(flags.get('s') ?? flags.get('skip'));
      if (skips > 0) depend(`the rule in line ${line}`, skips);
    }
    return said ? toRule({ ...said[0], origin }, { ...said[1], line, condition: unless }) : null;
  };
}

export function readApache(text: Text): ReadRules {
  return (onBytes) => mapDirectives(text(onBytes), apacheSyntax(), createReader());
}
