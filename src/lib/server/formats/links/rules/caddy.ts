// The `redir` lines of a Caddyfile. Caddy drops the visitor's query unless a placeholder passes it on.
import { LIMITS } from '$lib/domain/limits';
import type { SkippedRow } from '$lib/domain/transfer/import';
import { decodePath } from '$lib/domain/urls/code';
import { BrokenFile, caddySyntax, mapDirectives, type Directive } from '../../text/directives';
import type { Text } from '../../text/text';
import { CHARACTERS, LINKS_MAP } from '../../web-servers/caddy';
import {
  EVERY_PATH,
  literalMatch,
  originOfName,
  PATH,
  patternMatch,
  requestedPath,
  toRule,
  type Match,
  type ReadRules,
  type Rule,
} from './rule';

const STATUSES = new Map(Object.entries({ temporary: '302', permanent: '301' }));
const QUERY = /\{\?query\}|[?&]\{(http\.request\.uri\.)?query\}/;
const REQUESTED = /\{(?:http\.request\.)?(uri|path|uri\.path)\}/g;
const MATCHER = /^[/@*]/;
const ROUTE = /^(handle|handle_path|route)$/;

function pathMatch(written: string): Match {
  if (written === '*') return EVERY_PATH;
  const fixed = written.replace(/\/\*$/, '/');
  return /[*?[{]/.test(fixed) ? patternMatch(written) : literalMatch(fixed, fixed !== written, written);
}

/** An entry of the map in Shrink's own export. */
function ownRule(line: number, key: string, [written = '', status = '']: string[]): Rule | SkippedRow {
  const withoutQuery = written.replace(/\{shrink_(more_)?query\}/, '');
  const withPath = withoutQuery.replace(/\{shrink_(sub)?path\w+\}/g, (_, slash) =>
    slash ? `/${PATH}` : PATH,
  );
  const target = [...CHARACTERS].reduce(
    (text, [character, name]) => text.replaceAll(name, character),
    withPath,
  );
  const match = {
    written: key,
    origin: '',
    code: key.startsWith(':') ? decodePath(key.slice(1)) : key.slice(1),
    isSplat: key === '*' || withPath !== withoutQuery,
    holdsSlash: written.includes('{shrink_subpath'),
  };
  return toRule(match, { line, target, status, forwardsQuery: withoutQuery !== written });
}

function createReader(): (directive: Directive, blocks: Directive[]) => (Rule | SkippedRow)[] | null {
  /** The definition of each named matcher so far, such as `path /a /b`. */
  const named = new Map<string, string[]>();

  return ({ line, words: [name = '', ...words] }, blocks) => {
    const parent = blocks.at(-1)?.words[0] ?? '';
    if (name.startsWith('@') && named.size < LIMITS.ruleNames) named.set(name, words);
    else if (named.has(parent)) {
      const before = named.get(parent) ?? [];
      named.set(parent, before.length === 0 ? [name, ...words] : ['and', name]);
    }
    if (blocks.at(-1)?.words.join(' ') === LINKS_MAP)
      return name === 'default' ? null : [ownRule(line, name, words)];
    if (name !== 'redir' || words[0] === '@shrink_found') return null;

    const own = words.length > 1 && MATCHER.test(words[0] ?? '') ? words.shift() : undefined;
    const [written, code = 'temporary', extra] = words;
    if (written === undefined || extra !== undefined)
      throw new BrokenFile(line, 'needs a path, a destination and at most a status');
    const routes = blocks.filter((block) => ROUTE.test(block.words[0] ?? ''));
    const [site, ...others] = blocks.filter((block) => !routes.includes(block)).map((block) => block.words);
    const matchers = [...routes.map((route) => route.words[1]), own].filter(
      (each) => each !== undefined && each !== '*',
    );
    const matcher = matchers.at(-1) ?? '*';
    const [kind, ...paths] = matcher.startsWith('@') ? (named.get(matcher) ?? []) : ['path', matcher];
    const stripped = routes.findLast((route) => route.words[0] === 'handle_path')?.words[1];
    const conditions = [
      ...matchers.slice(0, -1).filter((outer) => outer?.startsWith('@')),
      kind !== 'path' && matcher,
      /^(\(|handle_)/.test(site?.[0] ?? '') && site?.[0],
      others[0]?.[0],
    ];
    const origin = originOfName(site?.[0]?.replace(/,$/, ''));
    // handle_path takes its prefix off the path before the lines inside it see that.
    const prefix = stripped !== undefined && stripped !== matcher ? stripped.replace(/\/?\*$/, '') : '';

    return (kind === 'path' ? paths : ['*']).map((path) => {
      const match = pathMatch(prefix + path);
      const requested =
        stripped === matcher ? `/${match.isSplat ? PATH : ''}` : requestedPath(pathMatch(path));
      return toRule(
        { ...match, origin, ...(kind !== 'path' && { written: matcher }) },
        {
          line,
          target: written.replace(QUERY, '').replace(REQUESTED, () => requested),
          status: STATUSES.get(code) ?? code,
          forwardsQuery: QUERY.test(written) || /\{(http\.request\.)?uri\}/.test(written),
          condition: conditions.filter(Boolean).join(', '),
          variable: /\{[^}]*\}/,
        },
      );
    });
  };
}

export function readCaddy(text: Text): ReadRules {
  return (onBytes) => mapDirectives(text(onBytes), caddySyntax(), createReader());
}
