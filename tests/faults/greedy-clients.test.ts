// The server's heap is limited, so it dies if its memory follows what these clients ask for.
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { text } from 'node:stream/consumers';
import { strToU8, zipSync } from 'fflate';
import { expect, it, onTestFinished } from 'vitest';
import { BROWSER_AGENT } from '../support/clients/http';
import { shrinkForTest } from '../support/for-test';
import { ADMIN_TOKEN, type Shrink } from '../support/server';

const SMALL_HEAP = { NODE_OPTIONS: '--max-old-space-size=96' };
const get = (path: string, more = '') => `GET ${path} HTTP/1.1\r\nHost: localhost\r\n${more}\r\n`;

async function pipeline({ origin }: Shrink, requests: Buffer): Promise<Socket> {
  const socket = connect(Number(new URL(origin).port), '127.0.0.1').on('error', () => {});
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  socket.write(requests);
  return socket;
}

it.each([
  ['a redirect', '/menu', {}],
  ['a logged redirect', '/menu', { LOG_REQUESTS: 'anonymous' }],
  ['a long redirect', '/long', {}],
  ['an unknown code', '/unknown', {}],
  ['a page', '/-/about', {}],
])('serves others while 50 connections pipeline %s and read nothing', async (_name, path, settings) => {
  const shrink = await shrinkForTest({ ...SMALL_HEAP, ...settings });
  await shrink.shorten({ customAlias: 'menu' });
  await shrink.shorten({ customAlias: 'long', url: `https://example.com/${'a'.repeat(2000)}` });
  await shrink.visit(path);
  const requests = Buffer.from(get(path).repeat(20_000));
  await Promise.all(Array.from({ length: 50 }, () => pipeline(shrink, requests)));
  for (let visit = 0; visit < 10; visit++) expect((await shrink.visit('/menu')).status).toBe(302);
});

it('stops reading from a client that does not read, and answers it in full once it does', async () => {
  const shrink = await shrinkForTest(SMALL_HEAP);
  await shrink.shorten({ customAlias: 'long', url: `https://example.com/${'a'.repeat(2000)}` });
  const requests =
    get('/long', `User-Agent: ${BROWSER_AGENT}\r\n`).repeat(19_999) + get('/long', 'Connection: close\r\n');
  const socket = await pipeline(shrink, Buffer.from(requests));
  let clicks = 0;
  await expect
    .poll(async () => clicks === (clicks = await shrink.flushedClicks('long')) && clicks > 0)
    .toBe(true);
  expect(clicks).toBeLessThan(20_000);
  expect((await text(socket)).match(/^HTTP\/1\.1 302/gm)).toHaveLength(20_000);
});

it('reads a workbook whose hyperlink and last row reach to the end of the sheet', async () => {
  const shrink = await shrinkForTest(SMALL_HEAP);
  const row = (number: number, value: string) =>
    `<row r="${number}"><c r="A${number}" t="str"><v>${value}</v></c></row>`;
  const files = {
    'xl/workbook.xml': '<workbook><sheet name="A" r:id="1"/></workbook>',
    'xl/_rels/workbook.xml.rels': '<Relationship Id="1" Type="x/worksheet" Target="a.xml"/>',
    'xl/_rels/a.xml.rels': '<Relationship Id="1" Target="https://example.com/" TargetMode="External"/>',
    'xl/a.xml': `<worksheet>${row(1, 'url')}${row(1_048_576, 'Menu')}<hyperlink ref="A2:A1048576" r:id="1"/></worksheet>`,
  };
  const body = Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, strToU8(xml)]))),
  );
  const reply = await shrink.api('POST', '/api/v1/import', { body, token: ADMIN_TOKEN });
  expect(reply.body.data).toMatchObject({ imported: 1, skippedCount: 0 });
});
