// A server block can hold no map, so each link is a location.
import {
  byPrecedence,
  DOT_SEGMENT,
  isFoundInOtherCase,
  piecesOf,
  restPattern,
  type Redirect,
  type WebServer,
} from './site';

/** nginx reads no word of over 4,096 bytes, so a long destination is put together in a variable. */
const WORD_LENGTH = 3000;
/** Before 1.23.4, nginx does not find an exact location with a longer path. */
const EXACT_PATH_BYTES = 255;

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/** nginx has no escape for a dollar sign. This is the one variable that a server block can give any text. */
const DOLLAR = { setting: 'ancient_browser_value "$";', variable: '${ancient_browser}' };

function actionOf(redirect: Redirect): string {
  const target = piecesOf(redirect)
    .map((piece) =>
      typeof piece === 'string'
        ? piece.replaceAll('$', () => DOLLAR.variable)
        : `\${shrink_${piece.variable}}`,
    )
    .join('');
  const steps = redirect.url.includes('$') ? [DOLLAR.setting] : [];
  if (redirect.forwardPath)
    steps.push(
      `if ($shrink_request ~ ${quoted(restPattern(redirect))}) { set $shrink_path $shrink_rest; set $shrink_subpath /$shrink_rest; }`,
    );
  let word = '';
  for (const [unit] of quoted(target)
    .slice(1, -1)
    .matchAll(/\$\{\w+\}|\\.|[^$\\]{1,500}/g)) {
    if (word.length > WORD_LENGTH) {
      steps.push(`set $shrink_start "${word}";`);
      word = '${shrink_start}';
    }
    word += unit;
  }
  return `{ ${[...steps, `return ${redirect.status} "${word}";`].join(' ')} }`;
}

/** nginx compares bytes, so it knows the other case of ASCII letters alone. */
function inBothCases(letter: string): string {
  const other = letter === letter.toLowerCase() ? letter.toUpperCase() : letter.toLowerCase();
  return other !== letter && [...other].length === 1 ? `(?:${letter}|${other})` : letter;
}

function patternOf(redirect: Redirect): string {
  const literal = redirect.code.replace(/[\\^$.|?*+()[\]{}]/g, '\\$&');
  const code = redirect.isAnyCase ? literal.replace(/\P{ASCII}/gu, inBothCases) : literal;
  return `${redirect.isAnyCase ? '~*' : '~'} ${quoted(redirect.forwardPath ? `(?s)^/${code}(/.*)?$` : `^/${code}$`)}`;
}

function isExact({ code, forwardPath }: Redirect): boolean {
  return !forwardPath && Buffer.byteLength(code) < EXACT_PATH_BYTES;
}

/** Older versions sort locations by insertion, which takes minutes unless they come in nginx's own order. */
function inNginxOrder(redirects: Redirect[]): Redirect[] {
  return redirects
    .map((redirect) => ({
      redirect,
      key: Buffer.from(redirect.code.replaceAll('/', '\0')).toString('latin1'),
    }))
    .sort((one, other) => (one.key < other.key ? -1 : 1))
    .map(({ redirect }) => redirect);
}

export const nginx: WebServer = {
  usage: 'For nginx: include this file in a server block.',
  losses: [],
  *lines({ redirects, fallbackUrl }) {
    if (redirects.some(({ forwardQuery }) => forwardQuery)) {
      yield 'set $shrink_query $is_args$args;';
      yield 'set $shrink_more_query "";';
      yield 'if ($is_args) { set $shrink_more_query &$args; }';
    }
    if (redirects.some(({ forwardPath }) => forwardPath)) {
      yield 'set $shrink_path "";';
      yield 'set $shrink_subpath "";';
      yield 'set $shrink_request $request_uri;';
      yield `if ($request_uri ~ ${quoted(DOT_SEGMENT)}) { set $shrink_request ""; }`;
    }
    for (const redirect of inNginxOrder(redirects.filter(isExact)))
      yield `location = ${quoted(`/${redirect.code}`)} ${actionOf(redirect)}`;
    for (const redirect of byPrecedence(
      redirects.filter((each) => !isExact(each) || isFoundInOtherCase(each)),
    ))
      yield `location ${patternOf(redirect)} ${actionOf(redirect)}`;
    if (fallbackUrl === null) return;
    const plain = { code: '', status: 302, forwardPath: false, forwardQuery: false, isAnyCase: false };
    yield `location / ${actionOf({ ...plain, url: fallbackUrl })}`;
  },
};
