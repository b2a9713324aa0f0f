import { expect } from 'vitest';
import { shrinkForTest } from '../for-test';
import { ADMIN_TOKEN, type Settings } from '../server';

/** Two servers on one Redis use each kind of command: reads, writes, scripts, pub/sub and the limiter. */
export async function expectWorkingRedis(settings: Settings): Promise<void> {
  const first = await shrinkForTest({ RATE_LIMITS: '100', ...settings });
  const second = await shrinkForTest(first.env);
  const { code, manageToken: token } = await first.shorten({ ttl_seconds: 3600 });
  const destination = async () => (await second.visit(`/${code}`, { method: 'HEAD' })).headers.location;

  expect((await second.visit(`/${code}`, { headers: { referer: 'https://news.example/' } })).status).toBe(
    302,
  );
  await expect.poll(() => first.clicks(code)).toBe(1);
  const body = { url: 'https://example.com/edited' };
  expect((await first.api('PATCH', `/api/v1/links/${code}`, { token, body })).status).toBe(200);
  await expect.poll(destination).toBe(body.url);
  for (const path of ['/api/v1/links', '/api/v1/export']) {
    expect((await first.api('GET', path, { token: ADMIN_TOKEN })).text).toContain(code);
  }
  expect((await first.api('GET', '/api/v1/trending')).status).toBe(200);
  await first.api('DELETE', `/api/v1/links/${code}`, { token });
  await expect.poll(destination).toBeUndefined();
  expect((await first.visit('/readyz')).status).toBe(200);
  expect(first.output() + second.output()).not.toMatch(/NOPERM|"level":(50|"error")|secret/);
}
