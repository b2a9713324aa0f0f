import { expect, it, onTestFinished, vi } from 'vitest';
import { startApp } from '$lib/server/app';
import { deleteLink } from '$lib/server/features/changes/delete-link';
import { NOBODY } from '$lib/server/features/services';
import { parseConfig } from '$lib/server/platform/settings/config';
import { newPrefix, sharedRedisUrl } from '../../support/redis/redis';
import { storedLink } from '../../support/redis/store';
import { ADMIN_TOKEN } from '../../support/server';

it('flushes the clicks only for a caller who may delete the link', async () => {
  const app = await startApp(
    parseConfig({ REDIS_URL: sharedRedisUrl(), REDIS_PREFIX: newPrefix(), ADMIN_TOKEN }),
  );
  onTestFinished(app.stop);
  await storedLink(app.store, 'menu');
  const flush = vi.spyOn(app.clicks, 'flush');
  const stranger = {
    ...NOBODY,
    origin: 'http://127.0.0.1',
    arrivedOn: null,
    ownDomain: null,
    address: '192.0.2.1',
  };

  expect(await deleteLink(app, stranger, { code: 'menu' })).toMatchObject({ reason: 'token_required' });
  expect(flush).not.toHaveBeenCalled();
  expect(await deleteLink(app, { ...stranger, admin: true }, { code: 'menu' })).toMatchObject({ ok: true });
  expect(flush).toHaveBeenCalledOnce();
});
