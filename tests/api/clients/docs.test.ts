import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { SUBJECTS } from '$lib/server/http/openapi/document';
import { workspaceOn } from '../../support/clients/workspaces';
import { startDestination, type Destination } from '../../support/destination';
import { folderForTest } from '../../support/for-test';
import { obtainProgram } from '../../support/programs';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const ROUTES = SUBJECTS.flatMap((subject) => subject.routes);
const ENTITIES: Record<string, string> = { '&amp;': '&', '&lt;': '<' };

let shrink: Shrink;
let destination: Destination;
let page: string;
let curl: Awaited<ReturnType<typeof obtainProgram>>;
beforeAll(async () => {
  destination = await startDestination();
  shrink = await startShrink({
    ALLOW_PRIVATE_TARGETS: 'true',
    WEBHOOK_ALLOW_HOSTS: new URL(destination.origin).host,
  });
  await shrink.shorten({ url: destination.origin, customAlias: 'batch' });
  await shrink.shorten({ url: destination.origin, customAlias: 'free-prize' });
  page = (await shrink.visit('/-/docs')).text;
  curl = await obtainProgram('curl');
});
afterAll(() => Promise.all([shrink.stop(), destination.stop()]));

function exampleOnPage(id: string): string {
  const [, html = ''] = new RegExp(`<article id="${id}"[^]*?<pre[^>]*><code>([^]*?)</code>`).exec(page) ?? [];
  return html.replace(/&amp;|&lt;/g, (entity) => ENTITIES[entity]!);
}

async function webhookIds(): Promise<Record<string, string>> {
  const [token, body] = [ADMIN_TOKEN, { url: destination.origin, events: ['link.ended'] }];
  const { id } = (await shrink.api('POST', '/api/v1/webhooks', { token, body })).body.data;
  return {
    WEBHOOK: id,
    DELIVERY: (await shrink.api('POST', `/api/v1/webhooks/${id}/test`, { token })).body.data.id,
  };
}

async function changeId(): Promise<string> {
  const body = { links: [{ code: 'menu' }], set: { title: 'Menu' } };
  return (await shrink.api('POST', '/api/v1/changes', { token: ADMIN_TOKEN, body })).body.data.id;
}

async function onMenu(method: string, body?: object) {
  return (await shrink.api(method, '/api/v1/links/menu', { token: ADMIN_TOKEN, body })).body.data;
}

async function replacedAt(): Promise<string> {
  await onMenu('PATCH', { url: `${destination.origin}/new` });
  return (await onMenu('GET')).history[0].replacedAt;
}

async function checkId(): Promise<string> {
  const body = { links: [{ code: 'menu' }] };
  return (await shrink.api('POST', '/api/v1/checks', { token: ADMIN_TOKEN, body })).body.data.id;
}

it.each(ROUTES)('the example of $method $path works as the page shows it', async (route) => {
  const command = exampleOnPage(route.id);
  expect(command).toContain(shrink.origin);

  // The link leads to this machine, since the unshorten example follows it.
  await shrink.api('DELETE', '/api/v1/links/menu', { token: ADMIN_TOKEN });
  // The admin makes it, since the code stays a workspace's once an example has adopted it.
  const body = { url: destination.origin, customAlias: 'menu', tags: ['print', 'poster'] };
  const link =
    route.id === 'shorten'
      ? {}
      : (await shrink.api('POST', '/api/v1/shorten', { body, token: ADMIN_TOKEN })).body.data;
  // A stream never ends, so curl leaves it, with its exit code for a timeout.
  const leave = command.startsWith('curl -N') ? '--max-time 1 || [ $? = 28 ]' : '';
  const script = `curl() { "$CURL" -q -sS -w '\\n%{http_code}' "$@" ${leave}; }\n${command}`;
  const workspace = command.includes('$WORKSPACE') ? await workspaceOn(shrink) : undefined;
  const ids = {
    WORKSPACE: workspace?.id,
    KEY_ID: workspace?.keyIds.viewer,
    CHANGE: command.includes('$CHANGE') ? await changeId() : undefined,
    TRASH_ID: command.includes('$TRASH_ID') ? (await onMenu('DELETE')).trashId : undefined,
    REPLACED_AT: command.includes('$REPLACED_AT') ? await replacedAt() : undefined,
    CHECK: command.includes('$CHECK') ? await checkId() : undefined,
    RECEIVER_URL: destination.origin,
    ...(command.includes('$WEBHOOK') && (await webhookIds())),
  };
  const env = { ...curl.env, CURL: curl.path, TOKEN: link.manageToken, ADMIN_TOKEN, ...ids };
  const { stdout } = await promisify(execFile)('/bin/sh', ['-c', script], { env, cwd: folderForTest() });

  const successes = Object.keys(route.answers).filter((status) => Number(status) < 400);
  expect(successes, stdout).toContain(stdout.slice(-3));
});

it('shows the address under which it was asked for', async () => {
  const { text } = await shrink.visit('/-/docs', { headers: { host: 'links.lan:8080' } });
  expect(text).toContain('curl http://links.lan:8080/api/v1/shorten');
});
