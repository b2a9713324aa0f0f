import { expect, it, onTestFinished } from 'vitest';
import { shrinkForTest } from '../support/for-test';
import { BROWSER_AGENT } from '../support/clients/http';
import { startNginx } from '../support/nginx';
import { ADMIN_TOKEN } from '../support/server';

const VISITORS = 8;
const CREATORS = 8;
const ROUNDS = 3;
const url = 'https://example.com/menu';

it('a rolling restart of two servers behind nginx fails no request and loses no click', async () => {
  const first = await shrinkForTest({ TRUST_PROXY: 'loopback' });
  const servers = [first, await shrinkForTest(first.env)];
  const nginx = await startNginx(servers.map(({ origin }) => origin));
  onTestFinished(nginx.stop);
  await first.shorten({ url, customAlias: 'menu' });

  const outcomes: Record<string, number> = {};
  let answered = 0;
  let isOver = false;
  async function keepAsking(...request: Parameters<typeof nginx.send>): Promise<void> {
    while (!isOver) {
      const outcome = await nginx
        .send(...request)
        .then(({ statusCode, body }) => body.text().then(() => statusCode))
        .catch(String);
      outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
      answered++;
    }
  }
  const visit = () => keepAsking('/menu', { headers: { 'user-agent': BROWSER_AGENT } });
  const create = () => keepAsking('/api/v1/shorten', { method: 'POST', body: JSON.stringify({ url }) });
  const load = [...Array.from({ length: VISITORS }, visit), ...Array.from({ length: CREATORS }, create)];
  const someTraffic = (before = answered) => expect.poll(() => answered).toBeGreaterThan(before + 200);

  try {
    for (let restart = 0; restart < 2 * ROUNDS; restart++) {
      await someTraffic();
      const old = servers.shift()!;
      await old.stop();
      expect(await old.exited).toBe(0);
      servers.push(await shrinkForTest({ ...old.env, PORT: new URL(old.origin).port }));
    }
    await someTraffic();
  } finally {
    isOver = true;
    await Promise.all(load);
  }

  expect(Object.keys(outcomes), await nginx.logs()).toEqual(['201', '302']);
  await Promise.all(servers.map(({ stop }) => stop()));
  const reader = await shrinkForTest(first.env);
  expect(await reader.clicks('menu')).toBe(outcomes[302]);
  const list = await reader.api('GET', '/api/v1/links', { token: ADMIN_TOKEN });
  expect(list.body.data.total).toBe(outcomes[201]! + 1);
}, 180_000);
