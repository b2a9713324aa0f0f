import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';

export interface FoundRoute {
  /** As SvelteKit names it, without groups: `/api/v1/stats/[code]`. */
  id: string;
  isPage: boolean;
  /** Those that an endpoint exports; GET for a page. */
  methods: string[];
  /** A page's form actions, as the query that chooses each. */
  actions: string[];
}

const ROOT = 'src/routes';
const PARAMETER = /\[+[^\]]+\]+/g;

function actionsOf(file: string): string[] {
  const source = existsSync(file) ? readFileSync(file, 'utf8') : '';
  const oneLine = /^export const actions = \{ (.*) \}/m.exec(source)?.[1]?.replace(/^|, /g, '\n  ');
  const block = oneLine ?? /^export const actions\b[^]*?^\}/m.exec(source)?.[0];
  if (block === undefined && /\bactions\b.*=/.test(source)) return [''];
  const names = [...(block ?? '').matchAll(/^ {2}(?:async )?(\w+)/gm)].map(([, name]) => name);
  return names.map((name) => (name === 'default' ? '' : `?/${name}`));
}

function methodsOf(file: string): string[] {
  const exported = readFileSync(file, 'utf8').match(/^export (\{[^}]*\}|(async )?\w+ \w+)/gm) ?? [];
  return exported.join(' ').match(/\b(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)\b/g) ?? [];
}

/** Every page and endpoint in the source, so that a test covers a new one without naming it. */
export function findRoutes(): FoundRoute[] {
  const files = readdirSync(ROOT, { recursive: true, encoding: 'utf8' });
  const foldersWith = (name: RegExp) => new Set(files.filter((file) => name.test(file)).map(dirname));
  const idOf = (folder: string) =>
    `/${folder
      .split(sep)
      .filter((part) => !/^[.(]$|^\(/.test(part))
      .join('/')}`;
  const pages = [...foldersWith(/\+page[.@]/)].map((folder) => {
    const actions = actionsOf(join(ROOT, folder, '+page.server.ts'));
    return { id: idOf(folder), isPage: true, methods: ['GET'], actions };
  });
  const endpoints = [...foldersWith(/\+server\.ts$/)].map((folder) => {
    const methods = methodsOf(join(ROOT, folder, '+server.ts'));
    return { id: idOf(folder), isPage: false, methods, actions: [] };
  });
  return [...pages, ...endpoints];
}

/** The route's path with `value` for every parameter. */
export function pathOf({ id }: FoundRoute, value: string): string {
  return id.replace(PARAMETER, () => value);
}

/** Where the browser's router fetches a page's data. */
export function dataPathOf(path: string): string {
  return `${path.replace(/\/$/, '')}/__data.json`;
}
