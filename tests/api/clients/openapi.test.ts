import { execFile } from 'node:child_process';
import { copyFile, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { createConfig, lintFromString } from '@redocly/openapi-core';
import openapiTS, { astToString } from 'openapi-typescript';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { openApiDocument } from '$lib/server/http/openapi/document';
import { contractViolation, DOCUMENT } from '../../support/clients/contract';
import type { Reply } from '../../support/clients/http';
import { findRoutes, pathOf } from '../../support/clients/routes';
import { startShrink, type Shrink } from '../../support/server';

const FOR_BROWSERS_AND_CRAWLERS = [
  '/.well-known/[...name]',
  '/manifest.webmanifest',
  '/robots.txt',
  '/-/go',
  '/-/language',
  '/-/logo',
  '/-/logo/[icon]',
  '/-/opensearch.xml',
  '/-/world.svg',
  '/sitemap.xml',
];

let shrink: Shrink;
let served: Reply;
beforeAll(async () => {
  shrink = await startShrink();
  served = await shrink.api('GET', '/openapi.json');
});
afterAll(() => shrink.stop());

it('serves, to any site, the document that the tests check answers against', () => {
  expect(served.body).toEqual(openApiDocument(shrink.origin, 'Shrink'));
  expect(served.headers['access-control-allow-origin']).toBe('*');
});

it('documents every method of every endpoint, and nothing else', () => {
  const inSource = findRoutes()
    // What the pages call with their session is no part of the API.
    .filter((route) => !route.isPage && !/^\/-\/(admin|links|sign-in|workspace)\//.test(route.id))
    .filter((route) => !FOR_BROWSERS_AND_CRAWLERS.includes(route.id))
    .flatMap((route) => route.methods.map((method) => `${method} ${pathOf(route, '*')}`))
    .filter((call) => !/^(HEAD|OPTIONS) /.test(call))
    // `batch` is also a code, so the route of one link serves it.
    .map((call) => (call === 'POST /api/v1/links/*' ? 'POST /api/v1/links/batch' : call));
  const documented = Object.entries(DOCUMENT.paths).flatMap(([path, operations]) =>
    // A segment with several parameters is one parameter to the router.
    Object.keys(operations).map((method) => `${method.toUpperCase()} ${path.replace(/\{[^/]+\}/g, '*')}`),
  );
  expect(inSource).toContain('POST /api/v1/shorten');
  expect(documented.sort()).toEqual(inSource.sort());
});

it('passes Redocly’s recommended rules, without a warning', async () => {
  const config = await createConfig({
    extends: ['recommended'],
    rules: {
      'no-invalid-media-type-examples': 'error',
      // A redirect has no 2xx, a health check has no 4xx, and this server is on loopback.
      'operation-2xx-response': 'off',
      'operation-4xx-response': 'off',
      'no-server-example.com': 'off',
    },
  });
  const lint = async (source: string) =>
    (await lintFromString({ source, config })).map(
      ({ message, location }) => `${location[0]?.pointer}: ${message}`,
    );
  expect(await lint(served.text)).toEqual([]);
  expect(await lint(served.text.replace('"operationId"', '"operationID"'))).not.toEqual([]);
});

it('yields a typed client that compiles, and takes a link through its life', async () => {
  // Within the project, so that the program finds its packages.
  await mkdir('test-results', { recursive: true });
  const folder = await mkdtemp(resolve('test-results/client-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  await writeFile(join(folder, 'shrink-api.d.ts'), astToString(await openapiTS(served.text)));
  await copyFile('tests/api/clients/program.ts', join(folder, 'program.ts'));
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    target: 'es2022',
    skipLibCheck: true,
    types: [],
  };
  await writeFile(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));

  const tsc = promisify(execFile)(process.execPath, ['node_modules/typescript/bin/tsc', '-p', folder]);
  expect((await tsc.catch((failed) => failed)).stdout).toBe('');
  const { runLinkLifecycle } = await import(join(folder, 'program.js'));
  expect(await runLinkLifecycle(shrink.origin)).toEqual({
    destination: 'https://example.com/second',
    history: ['https://example.com/first'],
    bulk: ['https://example.com/a', 'invalid_url'],
    misspelt: 'unknown_field',
    afterDeletion: 'not_found',
  });
});

describe('the check of every answer', () => {
  it.each<[string, (reply: Reply) => Partial<Reply>, RegExp]>([
    ['an undocumented status', () => ({ status: 200 }), /status/],
    [
      'an undocumented field',
      ({ body }) => ({ body: { ...body, data: { ...body.data, x: 1 } } }),
      /additional/,
    ],
    ['a wrong type', ({ body }) => ({ body: { ...body, data: { ...body.data, clicks: '0' } } }), /clicks/],
    ['an undocumented reason', () => ({ status: 409, body: { reason: 'history_full' } }), /reason/],
    ['a missing header', () => ({ status: 429 }), /Retry-After/],
    ['another content type', () => ({ headers: { 'content-type': 'text/html' } }), /content type/],
  ])('notices %s', async (_, change, fault) => {
    const reply = await shrink.api('POST', '/api/v1/shorten', { body: { url: 'https://example.com/' } });
    expect(contractViolation('POST', '/api/v1/shorten', { ...reply, ...change(reply) })).toMatch(fault);
  });
});
