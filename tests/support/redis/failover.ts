import { expect } from 'vitest';
import { shrinkForTest } from '../for-test';
import type { Settings } from '../server';
import { missing, shortenMany, startTraffic, totalClicks } from '../clients/traffic';

const FAILOVER_WAIT = { timeout: 30_000 };

/** Ends a primary under load, checks what must hold, and prints the time to recover and the losses. */
export async function expectFailover(label: string, settings: Settings, fault: () => unknown): Promise<void> {
  const shrink = await shrinkForTest(settings);
  const other = await shrinkForTest(shrink.env);
  const codes = await shortenMany(shrink, 30);
  // On a cluster, this alias is on the first primary.
  const edited = await shrink.shorten({ customAlias: 'bar' });
  const edit = async (body: object, through = shrink) =>
    (await through.api('PATCH', '/api/v1/links/bar', { token: edited.manageToken, body })).status;
  const destination = async () => (await other.visit(`/${edited.code}`)).headers.location;
  await destination();
  await missing(shrink, codes);
  const { seen, stop } = startTraffic(shrink, codes);
  await expect.poll(() => totalClicks(shrink, codes)).toBeGreaterThan(300);

  const countedBefore = await totalClicks(shrink, codes);
  const faultAt = Date.now();
  await fault();
  const struckAt = Date.now();
  // Replication is asynchronous, so a flush just before the fault may be lost. No other may.
  const clicksAtRisk = seen.visits - countedBefore;
  await expect.poll(() => seen.createStatuses.has(503)).toBe(true);
  await expect.poll(() => edit({ title: 'Back' }), FAILOVER_WAIT).toBe(200);
  const recoveredAt = Date.now();
  // Each server finds the new primary by itself.
  await expect.poll(() => edit({ title: 'Back here too' }, other), FAILOVER_WAIT).toBe(200);
  await expect
    .poll(() => seen.created.filter(({ sentAt }) => sentAt > recoveredAt).length)
    .toBeGreaterThan(20);
  await stop();

  expect([...seen.visitStatuses]).toEqual([302]);
  expect([...seen.createStatuses].sort()).toEqual([201, 503]);
  const lost = await missing(
    other,
    seen.created.map(({ code }) => code),
  );
  expect(seen.created.filter(({ code, sentAt }) => lost.includes(code) && sentAt > struckAt)).toEqual([]);

  for (const url of ['https://example.com/one', 'https://example.com/two']) {
    expect(await edit({ url })).toBe(200);
    await expect.poll(destination).toBe(url);
  }
  // Stopping flushes.
  await shrink.stop();
  const lostClicks = seen.visits - (await totalClicks(other, codes));
  expect(lostClicks).toBeGreaterThanOrEqual(0);
  expect(lostClicks).toBeLessThanOrEqual(clicksAtRisk);
  console.info(
    `${label}: writes again after ${recoveredAt - faultAt} ms; slowest answer ${seen.slowestMs} ms; ` +
      `${lostClicks} of ${seen.visits} clicks and ${lost.length} of ${seen.created.length} acknowledged links lost`,
  );
}
