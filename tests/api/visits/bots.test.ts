import { expect, it } from 'vitest';
import { BROWSER_AGENT } from '../../support/clients/http';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN } from '../../support/server';

const FACEBOOK_APP = '[FBAN/FB4A;FBAV/560.0.0.1.2;FBPN/com.facebook.katana;FBSV/14;]';
/** Two people, and three bots. The last is `shrink compare`. */
const AGENTS = [FACEBOOK_APP, BROWSER_AGENT, '', 'Googlebot/2.1', 'shrink-bot/0.1.0'];

it('tells people from bots in the same way, live and in an imported log', async () => {
  const shrink = await shrinkForTest({ COUNT_DEVICES: 'true' });
  const read = async (route: string) =>
    (await shrink.api('GET', `/api/v1/${route}`, { token: ADMIN_TOKEN })).body.data;
  await shrink.shorten({ customAlias: 'live' });
  for (const agent of AGENTS) await shrink.visit('/live', { headers: { 'user-agent': agent || undefined } });
  await expect.poll(() => read('stats/live')).toMatchObject({ clicks: 2, botClicks: 3 });
  expect((await read('analytics?code=live')).devices.systems).toContainEqual({ name: 'Android', clicks: 1 });

  for (const agents of [AGENTS.slice(0, -1), AGENTS, AGENTS]) {
    const rows = agents.map(
      (agent, day) => `(1,'2022-06-0${day + 1} 08:00:00','old','direct','${agent}','','DE')`,
    );
    const body = `INSERT INTO yourls_log VALUES ${rows.join()};
      INSERT INTO yourls_url VALUES ('old','https://example.com/','',NULL,'',${agents.length});`;
    await shrink.api('POST', '/api/v1/import', { body, token: ADMIN_TOKEN });
    expect(await read('stats/old')).toMatchObject({ clicks: 2, botClicks: agents.length - 2 });
  }
});
