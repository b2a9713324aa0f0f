import { readFileSync } from 'node:fs';
import { Agent, get } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { BROWSER_AGENT } from '../support/clients/http';
import { shortenMany, totalClicks } from '../support/clients/traffic';
import { shrinkForTest } from '../support/for-test';
import { askRedis } from '../support/redis/redis';
import { redisForTest } from '../support/redis/store';
import { ADMIN_TOKEN } from '../support/server';

const MB = 1_000_000;
const VISITS = 50_000;
const VISITORS = 16;

/** The longest sources that are kept. Every 20th round of the links comes from a real one. */
function sourcesOf(visit: number, filler: string): { query: string; referer: string } {
  if (Math.floor(visit / 50) % 20 === 19)
    return { query: 'utm_source=poster', referer: 'https://news.example/' };
  const value = encodeURIComponent(visit + filler.repeat(100));
  return {
    query: `utm_source=${value}&utm_medium=${value}&utm_campaign=${value}`,
    referer: `https://${visit}.${`${'r'.repeat(58)}.`.repeat(4)}example/`,
  };
}

it.runIf(process.platform === 'linux').each([
  { filler: 'x', heap: undefined },
  { filler: '😀', heap: undefined },
  { filler: '😀', heap: '--max-old-space-size=128' },
])(
  '50,000 redirects with made-up sources full of $filler, and a backup, take 12 MB of Redis and 200 MB of server (heap: $heap)',
  async ({ filler, heap }) => {
    const redis = await redisForTest();
    const shrink = await shrinkForTest({ REDIS_URL: redis.url, NODE_OPTIONS: heap });
    const codes = await shortenMany(shrink, 50);
    const agent = new Agent({ keepAlive: true });
    onTestFinished(() => agent.destroy());

    let sent = 0;
    async function visitor(): Promise<void> {
      while (sent < VISITS) {
        const { query, referer } = sourcesOf(sent, filler);
        const url = `${shrink.origin}/${codes[sent++ % 50]}?${query}`;
        await new Promise((resolve, reject) =>
          get(url, { agent, headers: { 'user-agent': BROWSER_AGENT, referer } }, (response) =>
            response.resume().on('end', resolve),
          ).on('error', reject),
        );
      }
    }
    await Promise.all(Array.from({ length: VISITORS }, visitor));
    await shrink.flush();

    const backup = await shrink.visit('/api/v1/export', {
      headers: { authorization: `Bearer ${ADMIN_TOKEN}` },
    });
    expect(JSON.parse(backup.text.trimEnd().split('\n').at(-1)!)).toEqual({ type: 'end', lines: 52 });
    expect(await totalClicks(shrink, codes)).toBe(VISITS);
    const { referrers, campaigns } = (await shrink.api('GET', `/api/v1/analytics?code=${codes[0]}`)).body
      .data;
    expect(referrers.slice(0, 2)).toMatchObject([
      { domain: 'other' },
      { domain: 'news.example', clicks: 50 },
    ]);
    expect(campaigns.slice(0, 2)).toMatchObject([{ source: 'other' }, { source: 'poster', clicks: 50 }]);

    const redisBytes = Number(/used_memory:(\d+)/.exec(await askRedis(redis.url, 'INFO', 'memory'))![1]);
    const peakBytes =
      1024 * Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${shrink.pid}/status`, 'utf8'))![1]);
    expect(redisBytes).toBeLessThan(12 * MB);
    expect(peakBytes).toBeLessThan(200 * MB);
  },
  180_000,
);
