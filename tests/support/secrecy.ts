import { SUBJECTS } from '../../src/lib/server/http/openapi/document';
import { DOCUMENT } from './clients/contract';
import type { Reply } from './clients/http';
import { dataPathOf, findRoutes, pathOf, type FoundRoute } from './clients/routes';
import type { Shrink } from './server';

const STREAM_READ_MS = 1500;
const AT_ONCE = 16;

const fromHex = (_: string, digits: string) => String.fromCharCode(parseInt(digits, 16));

/** Undoes percent, JavaScript and HTML escapes, however they are nested. */
function unescaped(text: string): string {
  const once = text
    .replace(/%([\da-f]{2})/gi, fromHex)
    .replace(/\\u([\da-f]{4})/gi, fromHex)
    .replace(/\\x([\da-f]{2})/gi, fromHex)
    .replace(/&#x([\da-f]+);/gi, fromHex)
    .replace(/&#(\d+);/g, (_, digits) => String.fromCharCode(Number(digits)))
    .replaceAll('&amp;', '&');
  return once === text ? text : unescaped(once);
}

/** Base64 depends on where the text starts within a group of three bytes, so it has three spellings. */
function spellings(secret: string): string[] {
  const base64 = [0, 1, 2].map((skip) => btoa(secret.slice(skip)).slice(0, -4));
  return [secret, Buffer.from(secret).toString('hex'), ...base64].map((each) => each.toLowerCase());
}

export function reveals({ headers, text }: Pick<Reply, 'headers' | 'text'>, secret: string): boolean {
  const seen = unescaped([...Object.entries(headers), text].join('\n')).toLowerCase();
  return spellings(secret).some((spelling) => seen.includes(spelling));
}

/** Every choice that the document offers in the route's query, such as `format=csv`. */
function documentedQueries(route: FoundRoute): string[] {
  const [, operations] =
    Object.entries(DOCUMENT.paths).find(([path]) => path.replace(/\{\w+\}/g, '*') === pathOf(route, '*')) ??
    [];
  return (operations?.get?.parameters ?? []).flatMap(({ name, schema }) =>
    (schema.enum ?? []).map((value) => `?${name}=${value}`),
  );
}

/** A path with a further parameter answers only to a value that it knows, which its example has. */
function examplePaths(code: string): string[] {
  return SUBJECTS.flatMap((subject) => subject.routes)
    .filter(({ method, path }) => method === 'GET' && path.includes('{code}'))
    .map(({ path, example }) => path.replace(/\{(\w+)\}/g, (_, name) => example?.params?.[name] ?? code));
}

/** Every way to ask a GET route about a link: by its code, its preview address or its short URL. */
export function pathsAbout(origin: string, code: string): string[] {
  const urls = [code, `${code}+`, `preview/${code}`].map((path) => encodeURIComponent(`${origin}/${path}`));
  const paths = findRoutes()
    .filter((route) => route.methods.includes('GET'))
    .flatMap((route) => {
      const bare = [code, `${code}+`, urls[0]!].map((value) => pathOf(route, value));
      const naming = [...urls.map((url) => `?url=${url}`), `?code=${code}`, `?search=${code}`];
      const queries = ['', ...documentedQueries(route), ...(route.id.includes('[') ? [] : naming)];
      const all = route.isPage ? [...bare, ...bare.map(dataPathOf)] : bare;
      return all.flatMap((path) => queries.map((query) => path + query));
    });
  return [...new Set([...paths, ...examplePaths(code), dataPathOf(`/${code}+`)])];
}

/** The paths whose answer to a stranger shows one of the secrets. No redirect is followed. */
export async function revealingPaths(shrink: Shrink, paths: string[], secrets: string[]): Promise<string[]> {
  const waiting = [...paths];
  const revealing: string[] = [];
  async function work(): Promise<void> {
    for (let path = waiting.pop(); path !== undefined; path = waiting.pop()) {
      const reply = await shrink.visit(path, { cutAfterMs: STREAM_READ_MS });
      if (reply.status >= 500 || reply.status === 429) throw new Error(`${path} answered ${reply.status}.`);
      if (secrets.some((secret) => reveals(reply, secret))) revealing.push(path);
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return revealing.sort();
}
