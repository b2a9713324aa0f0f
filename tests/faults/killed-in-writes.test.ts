import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderForTest, shrinkForTest } from '../support/for-test';
import { ADMIN_TOKEN, type Shrink } from '../support/server';

const WRITERS = 8;
const ROUNDS = 3;
const WRITES_BEFORE_KILL = 60;
const token = ADMIN_TOKEN;

/** By code, where a link may lead: null for nowhere. A write without an answer may or may not have been made. */
type PossibleDestinations = Map<string, (string | null)[]>;

/** Creates, edits and deletes links until a write is not acknowledged. */
async function write(
  shrink: Shrink,
  written: PossibleDestinations,
  onAcknowledged: () => void,
): Promise<void> {
  for (let count = 0; ; count++) {
    const code = `link-${written.size}`;
    const [first, second] = [`https://example.com/${code}`, `https://example.org/${code}`];
    const steps = [
      { method: 'POST', path: '/api/v1/shorten', body: { url: first, customAlias: code }, leadsTo: first },
      { method: 'PATCH', path: `/api/v1/links/${code}`, body: { url: second }, leadsTo: second },
      { method: 'DELETE', path: `/api/v1/links/${code}`, leadsTo: null },
    ];
    for (const { method, path, body, leadsTo } of steps.slice(0, 1 + (count % 3))) {
      written.set(code, [...(written.get(code) ?? [null]), leadsTo]);
      const reply = await shrink.api(method, path, { token, body }).catch((error) => {
        if (!/^(ECONN|EPIPE)/.test(error.code)) throw error;
      });
      if (reply === undefined || reply.status === 503) return;
      expect(reply.status).toBeLessThan(300);
      written.set(code, [leadsTo]);
      onAcknowledged();
    }
  }
}

it.each([{ victims: ['the server'] }, { victims: ['Redis'] }, { victims: ['the server', 'Redis'] }])(
  'no acknowledged link, edit or delete is lost to kill -9 of $victims',
  async ({ victims }) => {
    const cwd = folderForTest();
    const start = () => shrinkForTest({ REDIS_PREFIX: 'kept' }, { localRedis: true, cwd });
    const written: PossibleDestinations = new Map();
    let shrink = await start();

    for (let round = 0; round < ROUNDS; round++) {
      const redisPid = Number(readFileSync(join(cwd, 'data/redis/redis.pid'), 'utf8'));
      const pids = victims.map((victim) => (victim === 'Redis' ? redisPid : shrink.pid));
      let acknowledged = 0;
      function killInTime(): void {
        if (++acknowledged === WRITES_BEFORE_KILL) for (const pid of pids) process.kill(pid, 'SIGKILL');
      }
      await Promise.all(Array.from({ length: WRITERS }, () => write(shrink, written, killInTime)));
      expect(acknowledged).toBeGreaterThanOrEqual(WRITES_BEFORE_KILL);
      if (victims.includes('the server')) shrink = await shrink.exited.then(start);
      await expect.poll(async () => (await shrink.api('GET', '/readyz')).status).toBe(200);
    }

    const living: string[] = [];
    for (const [code, possible] of written) {
      const { status, body } = await shrink.api('GET', `/api/v1/links/${code}`, { token });
      expect(possible, code).toContain(status === 404 ? null : body.data.originalUrl);
      if (status === 404) continue;
      living.push(code);
      // An edit and its history entry are one step.
      expect(body.data.history).toHaveLength(body.data.originalUrl.includes('.org') ? 1 : 0);
    }
    const rows = (await shrink.api('GET', '/api/v1/export?format=csv', { token })).text.match(/^link-\d+/gm);
    expect(rows?.sort()).toEqual(living.sort());
    expect((await shrink.api('GET', '/api/v1/links', { token })).body.data.total).toBe(living.length);
  },
);
