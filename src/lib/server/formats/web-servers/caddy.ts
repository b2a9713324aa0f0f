// One map holds the destinations by key. The key is the path, or else what a second map of patterns makes of that.
import {
  byPrecedence,
  depthOf,
  DOT_SEGMENT,
  isFoundInOtherCase,
  piecesOf,
  restPattern,
  takesPathAsValue,
  type Redirect,
  type WebServer,
} from './site';

export const LINKS_MAP = 'map {http.vars.shrink_key} {shrink_to} {shrink_status}';
/** No escape works for these in every place and version. Caddy does not read a variable's value again. */
export const CHARACTERS = new Map([
  ['{', '{http.vars.shrink_brace}'],
  ['\\', '{http.vars.shrink_backslash}'],
  ['"', '{http.vars.shrink_quote}'],
]);

function escaped(text: string): string {
  return text.replace(/[{\\"]/g, (character) => CHARACTERS.get(character) ?? '');
}

function isPlain(code: string): boolean {
  return !/[{}\\"$]/.test(code);
}

/** A key without a slash is no path, so only a pattern leads to it. */
function keyOf({ code }: Redirect): string {
  return isPlain(code) ? `"/${code}"` : `":${encodeURIComponent(code)}"`;
}

function restName(redirect: Redirect): string {
  return `_${depthOf(redirect)}${takesPathAsValue(redirect) ? '_value' : ''}`;
}

function targetOf(redirect: Redirect): string {
  return piecesOf(redirect)
    .map((piece) =>
      typeof piece === 'string'
        ? escaped(piece)
        : `{shrink_${piece.variable}${piece.variable.endsWith('path') ? restName(redirect) : ''}}`,
    )
    .join('');
}

function patternOf({ code, isAnyCase, forwardPath }: Redirect): string {
  const literal = code.replace(/[^\w/\P{ASCII}-]/gu, (sign) => `\\x${sign.charCodeAt(0).toString(16)}`);
  return `\`~${isAnyCase ? '(?i)' : ''}^/${literal}${forwardPath ? '(?:/|$)' : '$'}\``;
}

export const caddy: WebServer = {
  usage: 'For Caddy 2.6 or later: import this file in a site block.',
  losses: [],
  *lines({ redirects, fallbackUrl }) {
    yield '@shrink_found expression `{shrink_status} != "none"`';
    yield 'route {';
    // A brace alone would open a block. The unknown placeholder before it is empty.
    yield '\tvars shrink_brace `{shrink_nothing}{`';
    yield '\tvars shrink_backslash `\\`';
    yield '\tvars shrink_quote `"`';
    for (const key of ['{path}', '{shrink_matched}']) {
      yield `\tvars shrink_key ${key}`;
      yield '\tredir @shrink_found {shrink_to} {shrink_status}';
    }
    yield '\trespond 404';
    yield '}';
    yield 'map {query} {shrink_query} {shrink_more_query} {\n\t`~^(.+)$` "?$1" "&$1"\n}';
    const forwarding = redirects.filter(({ forwardPath }) => forwardPath);
    for (const [name, pattern] of new Map(forwarding.map((each) => [restName(each), restPattern(each)]))) {
      yield `map {uri} {shrink_path${name}} {shrink_subpath${name}} {`;
      yield `\t\`~${DOT_SEGMENT}\` "" ""\n\t\`~${pattern}\` "$1" "/$1"\n}`;
    }
    yield `${LINKS_MAP} {`;
    for (const redirect of redirects) yield `\t${keyOf(redirect)} "${targetOf(redirect)}" ${redirect.status}`;
    if (fallbackUrl !== null) yield `\t"*" "${escaped(fallbackUrl)}" 302`;
    yield '\tdefault none none\n}';
    yield 'map {path} {shrink_matched} {';
    const matched = redirects.filter(
      (each) => each.forwardPath || isFoundInOtherCase(each) || !isPlain(each.code),
    );
    for (const redirect of byPrecedence(matched)) yield `\t${patternOf(redirect)} ${keyOf(redirect)}`;
    yield '\tdefault "*"\n}';
  },
};
