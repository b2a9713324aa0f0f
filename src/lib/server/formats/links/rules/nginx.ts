// The redirects of nginx: the entries of a map, `return` in a location, and `rewrite`.
import { detach } from '$lib/domain/detach';
import { LIMITS } from '$lib/domain/limits';
import type { SkippedRow } from '$lib/domain/transfer/import';
import { BrokenFile, mapDirectives, nginxSyntax, requireShort, type Directive } from '../../text/directives';
import type { Text } from '../../text/text';
import {
  EVERY_PATH,
  literalMatch,
  originOfName,
  PATH,
  patternMatch,
  regexMatch,
  requestedPath,
  toRule,
  type Action,
  type Match,
  type ReadRules,
  type Rule,
} from './rule';

const QUERY = /((\$is_args|[?&])\$(args|query_string)|\$\{shrink_(more_)?query\})(?=$|#)/;
const PATH_VARIABLE = /^(\$(?:http_)?host)?\$(?:request_|document_)?uri$/;
/** Shrink's own export has these for the visitor's path, and for a dollar sign. */
const OWN_VARIABLE = /\$\{(shrink_(sub)?path|ancient_browser)\}/;
const TARGET = /^(\/|[a-z][a-z\d+.-]*:|\$scheme)/i;
const NO_STATUS =
  'No “return” in this file uses the map, so the link has the usual status and drops the visitor’s query.';

type Redirect = Pick<Action, 'target' | 'status' | 'forwardsQuery' | 'noRedirect' | 'note'>;
/** How the file redirects to the variable of each map. */
type MapUses = Map<string, Redirect>;

function withoutQuery(target: string): Pick<Action, 'target' | 'forwardsQuery'> {
  const plain = target.replace(/\$\{(is_args|args|query_string|request_uri|uri|scheme)\}/g, '$$$1');
  return {
    target: plain.replace(QUERY, ''),
    forwardsQuery: QUERY.test(plain) || plain.includes('$request_uri'),
  };
}

/** `return` drops the visitor's query. `rewrite` passes it on, unless its destination ends in `?`. */
function readRedirect({ line, words }: Directive): Redirect | null {
  const [name, first = '', second, flag] = words;
  if (name === 'return') {
    if (first === '' || flag !== undefined)
      throw new BrokenFile(line, 'needs a status, a destination and a “;”');
    return /^\d+$/.test(first)
      ? { ...withoutQuery(second ?? ''), status: first }
      : { ...withoutQuery(first), status: '302' };
  }
  if (name !== 'rewrite') return null;
  if (second === undefined || words.length > 4)
    throw new BrokenFile(line, 'needs a pattern, a destination and a “;”');
  const { target, forwardsQuery } = withoutQuery(second.replace(/\?$/, ''));
  const isRedirect = flag === 'permanent' || flag === 'redirect' || /^(https?:\/\/|\$scheme)/.test(target);
  return {
    target,
    status: flag === 'permanent' ? '301' : '302',
    forwardsQuery: forwardsQuery || !second.endsWith('?'),
    noRedirect: isRedirect ? undefined : 'is rewritten inside the server, and not redirected.',
  };
}

function locationMatch([, ...words]: string[]): Match & { note?: string } {
  const [, modifier, path = ''] = /^(=|~\*?|\^~)? ?(.*)/s.exec(words.join(' ')) ?? [];
  if (modifier?.startsWith('~')) return regexMatch(path);
  if (!path.startsWith('/')) return patternMatch(path);
  if (modifier === '=' || path.endsWith('/')) return literalMatch(path, modifier !== '=');
  return {
    ...literalMatch(path),
    note: 'nginx also redirected every longer path that starts like this. The link does not.',
  };
}

function toNginxRule(match: Match, action: Action): Rule | SkippedRow {
  const target = action.target
    .replace(/^\$scheme:/, 'https:')
    .replace(/\$(request_)?uri\b/, () => requestedPath(match));
  if (!OWN_VARIABLE.test(target)) return toRule(match, { ...action, target, variable: /\$\{?\w+\}?/ });
  const filled = target
    .replaceAll('${shrink_path}', PATH)
    .replaceAll('${shrink_subpath}', `/${PATH}`)
    .replaceAll('${ancient_browser}', '$$');
  const holdsSlash = target.includes('${shrink_subpath}');
  return toRule({ ...match, placeholder: undefined, holdsSlash }, { ...action, target: filled });
}

/** An entry of a map. One outside any block is from a file that a map of `$uri` includes. */
function readEntry({ line, words }: Directive, map: string[], uses: MapUses): Rule | SkippedRow | null {
  const [[key = '', value = ''], [, input = '', output = '']] = [words, map];
  if (words.length > 2)
    throw new BrokenFile(line, 'lacks its “;”, or has more than a path and a destination');
  const use = uses.get(output);
  if (value === '' || !(TARGET.test(value) || (use && value !== '0'))) return null;
  const [isOfPath, hasHost] = PATH_VARIABLE.exec(input) ?? [];
  const host = hasHost ? (/^[^/~]*/.exec(key)?.[0] ?? '') : '';
  const match =
    key === 'default'
      ? EVERY_PATH
      : key.startsWith('~')
        ? regexMatch(key.replace(/^~\*?/, ''))
        : { ...literalMatch(key.slice(host.length)), origin: originOfName(host) };
  if (!isOfPath)
    return toRule(patternMatch(`${input} ${key}`), { line, target: value, status: '', forwardsQuery: false });
  const { target, forwardsQuery } = withoutQuery(use ? use.target.replace(output, () => value) : value);
  const redirect = use ?? { status: '', note: NO_STATUS };
  return toNginxRule(match, {
    ...redirect,
    line,
    target,
    forwardsQuery: forwardsQuery || (use?.forwardsQuery ?? false),
  });
}

function createReader(
  uses: MapUses,
  maps: Set<string>,
): (directive: Directive, blocks: Directive[]) => Rule | SkippedRow | null {
  let origin = '';
  /** Shrink's own export puts a long destination together in this variable. */
  let start = '';
  return (written, blocks) => {
    const words = written.words.map((word) => word.replace('${shrink_start}', () => start));
    if (words[0] === 'set' && words[1] === '$shrink_start') start = words[2] ?? '';
    requireShort(written.line, start.length);
    const [directive, line] = [{ ...written, words }, written.line];
    const [name = '', first = ''] = words;
    const innermost = (kind: string): string[] | undefined =>
      blocks.findLast((block) => block.words[0] === kind)?.words;
    if (name === 'server' || name === 'server_name') origin = originOfName(first);
    if (name === 'include' || directive.block) return null;
    const isEntry = blocks.length === 0 && /^([/~]|default$)/.test(name);
    const map = isEntry ? ['map', '$uri'] : innermost('map');
    if (map) return readEntry(directive, map, uses);

    const redirect = readRedirect(directive);
    if (!redirect || maps.has(variableIn(redirect))) return null;
    const location = innermost('location');
    const place: ReturnType<typeof locationMatch> = location ? locationMatch(location) : EVERY_PATH;
    const own = name === 'rewrite' ? regexMatch(first) : EVERY_PATH;
    // A rewrite of every path answers what its location does, but its groups are its own.
    const isOfPlace = name === 'return' || (location !== undefined && own.code === '' && own.isSplat);
    const match = isOfPlace ? { ...place, ...(name === 'rewrite' && { placeholder: undefined }) } : own;
    const [condition, note] = [innermost('if')?.join(' '), isOfPlace ? place.note : undefined];
    return toNginxRule({ ...match, origin }, { ...redirect, line, condition, note });
  };
}

function variableIn({ target }: Redirect): string {
  return /\$(?!scheme\b)[a-z_]\w*/i.exec(target)?.[0] ?? '';
}

/** Goes through the file first, since the `return` that gives a map its status stands after the map. */
export async function readNginx(text: Text, notes: string[]): Promise<ReadRules> {
  const uses: MapUses = new Map();
  const maps = new Set<string>();
  const includes = mapDirectives(text(), nginxSyntax(), (directive, blocks) => {
    const [name, , output = ''] = directive.words;
    if (uses.size + maps.size > LIMITS.ruleNames)
      throw new BrokenFile(directive.line, 'comes after too many variables');
    if (name === 'map') maps.add(detach(output));
    const redirect = blocks.at(-1)?.words[0] === 'map' ? null : readRedirect(directive);
    if (redirect && variableIn(redirect) && !uses.has(variableIn(redirect)))
      uses.set(variableIn(redirect), redirect);
    return name === 'include' ? directive.line : null;
  });
  let included: number | undefined;
  for await (const lines of includes) included ??= lines[0];
  if (included)
    notes.push(
      `The file includes others, first in line ${included}. If those hold redirects, import them too.`,
    );
  return (onBytes) => mapDirectives(text(onBytes), nginxSyntax(), createReader(uses, maps));
}
