import type { Page } from '@playwright/test';
import { workspaceOn } from '../../support/clients/workspaces';
import { ADMIN_TOKEN } from '../../support/server';
import { asMember } from './member-states';
import type { Sites } from './sites';
import { submit, openDetails, type States } from './state';

/** One that works, one that fails and one that is off. They hear of reports alone, and all lead to loopback. */
async function addWebhooks(_: Page, { busy, shortener }: Sites): Promise<void> {
  const call = async (method: string, rest: string, body?: object) =>
    (await busy.api(method, `/api/v1/webhooks${rest}`, { token: ADMIN_TOKEN, body })).body.data;
  if ((await call('GET', '')).length > 0) return;
  const add = async (path: string) =>
    (await call('POST', '', { url: shortener.origin + path, events: ['link.reported'] })).id;
  const [working, failing, off] = [await add('/chat'), await add('/short'), await add(`/${'w'.repeat(300)}`)];
  await call('PATCH', `/${off}`, { enabled: false });
  for (let tests = 0; tests < 4; tests++) await call('POST', `/${working}/test`);
  const { code } = await busy.shorten();
  await busy.api('POST', `/api/v1/reports/${code}`, { body: { reason: 'spam' } });
  await busy.api('DELETE', `/api/v1/links/${code}`, { token: ADMIN_TOKEN });
  await call('POST', `/${failing}/test`);
}

export const WEBHOOK_STATES: States = {
  '/-/admin/webhooks': {
    refused: {
      site: 'empty',
      signedIn: true,
      act: (page, { shortener }) => submit(page, 'Receiver’s URL', shortener.origin),
      shows: 'WEBHOOK_ALLOW_HOSTS',
    },
    list: {
      signedIn: true,
      prepare: addWebhooks,
      act: (page) => openDetails(page, 'main section:first-of-type details'),
      shows: 'Redirects are not followed',
    },
  },
  '/-/workspace/webhooks': {
    added: {
      prepare: asMember('owner'),
      act: (page, { shortener }) => submit(page, 'Receiver’s URL', `${shortener.origin}/chat`),
      shows: 'shown this once',
    },
    'not trusted': {
      async prepare(page, { busy }) {
        const form = { key: (await workspaceOn(busy, { token: null })).firstKey };
        await page.request.post(`${busy.origin}/-/sign-in?/key`, {
          form,
          headers: { origin: busy.origin },
          maxRedirects: 0,
        });
      },
      shows: 'once the admin trusts it',
    },
  },
};
