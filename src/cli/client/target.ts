import { basePathIn, pathUnder } from '$lib/domain/base-path';
import { foldCode, isCode } from '$lib/domain/urls/code';
import { readEnvironment } from '$lib/server/platform/settings/config';
import { publicAddress, type Connection } from '../connection';
import { givenToken } from './access';
import { callApi, type Call } from './api';
import { CommandError, usageError } from './errors';
import { findSet } from './link-set';
import { serverName, tokensFile, type SavedLink } from './saved-tokens';

/** A code can be used again, so it may have several tokens. Each wrong one counts against a rate limit. */
const SAVED_TOKENS_TRIED = 3;
const LINK_PATH = /^\/(?:preview\/|-\/(?:manage|stats)\/)?(.+?)\+?\/*$/;
/** Tells `s.example/menu` from the code `course/week1`. */
const STARTS_WITH_HOST = /^(https?:\/\/|(localhost|[^/]+\.\p{L}[^/.]+|[\d.]{7,}|[^/]+:\d+|\[.+\])\/)/iu;

export interface TokenOptions {
  token?: string;
  /** False for `--no-domain`. */
  domain?: string | false;
}

/** A link of the connection's server, and the tokens that may open it, in the order to try them. */
export interface Target {
  origin: string;
  code: string;
  domain?: string;
  saved: SavedLink[];
  tokens: (string | undefined)[];
}

function codeIn({ pathname }: URL): string {
  try {
    return decodeURIComponent(LINK_PATH.exec(pathname)?.[1] ?? '');
  } catch {
    return '';
  }
}

/** Removes the server's base path from a URL. On a shared host, only URLs under that path are the server's. */
function withoutBasePath(origin: string, url: URL): URL {
  const own = [origin, publicAddress(readEnvironment())].find(
    (address) => address && new URL(serverName(address)).host === new URL(serverName(url.origin)).host,
  );
  const path = pathUnder(basePathIn(own), url.pathname);
  if (path !== null) return new URL(url.origin + path + url.search + url.hash);
  throw new CommandError(`This is not a link of the server at ${own}.`, { reason: 'other_server' });
}

/** Takes a code, a short URL with or without its scheme, or the address of a link's page with its token. */
export async function findTarget(
  { origin, adminToken, key }: Connection,
  typed: string,
  options: TokenOptions,
): Promise<Target> {
  const text = typed.trim();
  const whole = STARTS_WITH_HOST.test(text)
    ? URL.parse(/^https?:\/\//i.test(text) ? text : `http://${text}`)
    : null;
  const url = whole && withoutBasePath(origin, whole);
  const code = (url ? codeIn(url) : text.replace(/^\//, '')).normalize('NFC');
  if (!isCode(code)) throw usageError('This is neither a code nor a short URL.');
  const isPage = url?.pathname.startsWith('/-/');
  const named = url ? (isPage && url.searchParams.get('domain')) || url.host : options.domain || undefined;
  // A manage link names a domain, and its own host must be the server's too.
  if (url && named !== url.host) await findSet(origin, url.host);
  const { domain, saved: inSet } = await findSet(origin, named);
  const exact = inSet.filter((link) => link.code === code);
  const saved = exact.length > 0 ? exact : inSet.filter((link) => foldCode(link.code) === foldCode(code));

  const inAddress = url && isPage ? /[\da-f]{48}/.exec(url.hash)?.[0] : undefined;
  const given = givenToken(options) ?? inAddress;
  if (given !== undefined) return { origin, code, domain, saved, tokens: [given] };
  const own = saved.slice(0, SAVED_TOKENS_TRIED).map(({ manageToken }) => manageToken);
  const others = key ? [key] : [...(adminToken ? [adminToken] : []), undefined];
  return { origin, code, domain, saved, tokens: [...own, ...others] };
}

/** Calls `/api/v1/<route>/<code>` with each token until one is accepted, which it returns too. */
export async function callForLink<T>(
  { origin, code, domain, tokens }: Target,
  route: 'peek' | 'stats' | 'links',
  { query = '', ...call }: Pick<Call, 'method' | 'json'> & { query?: string } = {},
): Promise<{ data: T; token: string | undefined }> {
  const onDomain = domain === undefined ? '' : `${query ? '&' : '?'}domain=${encodeURIComponent(domain)}`;
  const path = `/api/v1/${route}/${encodeURIComponent(code)}${query}${onDomain}`;
  for (let index = 0; ; index++) {
    const token = tokens[index];
    try {
      return { data: await callApi<T>({ ...call, origin, path, token }), token };
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      if (error.reason === 'wrong_token' && index + 1 < tokens.length) continue;
      if (error.reason !== 'token_required') throw error;
      const advice = `${tokensFile()} has none that fits. Give it with --token, or set SHRINK_KEY or ADMIN_TOKEN.`;
      throw new CommandError(`${error.message} ${advice}`, error);
    }
  }
}
