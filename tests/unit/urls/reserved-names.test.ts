import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { RESERVED_NAMES } from '$lib/domain/urls/code';
import svelteConfig from '../../../svelte.config.js';

/** The first path segments that the routes in a folder claim. A group in brackets adds no segment. */
function rootSegments(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .flatMap(({ name }) => (name.startsWith('(') ? rootSegments(join(folder, name)) : name))
    .filter((name) => !/^\[[^\]]+\]$/.test(name));
}

const unreserved = (names: string[]) => names.filter((name) => !RESERVED_NAMES.has(name));

it('the reserved names never change, since a new one would hide stored links', () => {
  const promised = `- _app .well-known 404 admin all api custom favicon.ico healthz manifest.webmanifest mcp
    metrics openapi.json p preview readyz rest robots.txt service-worker.js sitemap.xml yourls-api.php`;
  expect(RESERVED_NAMES).toEqual(new Set(promised.split(/\s+/)));
});

it('every route lives under a reserved name', () => {
  const segments = rootSegments('src/routes');
  expect(segments).toContain('api');
  expect(unreserved(segments)).toEqual([]);
});

it('every static file and built asset lives under a reserved name', () => {
  expect(unreserved([...readdirSync('static'), svelteConfig.kit.appDir.split('/')[0]])).toEqual([]);
});
