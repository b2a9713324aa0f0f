import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { BLANK_LINK } from '$lib/domain/links/link';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '$lib/domain/time';
import { backupFindings, backUpIfDue } from '$lib/server/features/transfer/automatic-backups';
import { backupText } from '$lib/server/features/transfer/backup';
import { backupPath, writeBackupFile } from '$lib/server/formats/backup-folder';
import { newLinkId } from '$lib/server/platform/secrets/tokens';
import { parseConfig } from '$lib/server/platform/settings/config';
import { claimCode } from '$lib/server/storage/links/links';
import { folderForTest } from '../../support/for-test';
import { QUIET, storeForTest } from '../../support/redis/store';

async function setUp(settings = {}) {
  const folder = join(folderForTest(), 'backups');
  const time = { now: Date.parse('2030-01-31T04:15:00Z') };
  const config = parseConfig({ BACKUP_DIR: folder, BACKUP_KEEP: '2', ...settings });
  const services = { config, clock: () => time.now, log: QUIET, store: await storeForTest() };
  const addLink = (code: string, { store } = services) =>
    claimCode(store, { ...BLANK_LINK, code, id: newLinkId(), url: 'https://example.com/' });
  await addLink('first');
  const nextDay = (to = services) => ((time.now += DAY_MS), backUpIfDue(to));
  const days = () =>
    readdirSync(folder)
      .sort()
      .map((name) => name.slice(12, 17));
  return { folder, time, services, addLink, nextDay, days };
}

it('writes one private, whole file however many look, and keeps the newest', async () => {
  const { folder, time, services, nextDay, days } = await setUp();
  await Promise.all([backUpIfDue(services), backUpIfDue(services), backUpIfDue(services)]);
  const [name = ''] = readdirSync(folder);
  expect(name).toMatch(/^shrink-2030-01-31T041500Z-\w{8}\.jsonl\.gz$/);
  expect([folder, join(folder, name)].map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o600]);
  expect(gunzipSync(readFileSync(join(folder, name))).toString()).toMatch(/"code":"first"[^]*"type":"end"/);

  time.now += HOUR_MS;
  await backUpIfDue(services);
  expect(days()).toEqual(['01-31']);

  writeFileSync(join(folder, `${name}.partial`), 'left by a crash');
  writeFileSync(join(folder, 'the-operator-notes.txt'), '');
  await nextDay();
  await nextDay();
  expect(days()).toEqual(['02-01', '02-02', '-note']);
  expect(await backupFindings(services)).toEqual([]);
});

it('removes no backup for an emptied store, even once it has links again', async () => {
  const { services, addLink, nextDay, days } = await setUp({ BACKUP_KEEP: '1' });
  await nextDay();
  const emptied = { ...services, store: await storeForTest() };
  await nextDay(emptied);
  expect(days()).toEqual(['02-01']);
  await addLink('newcomer', emptied);
  await nextDay(emptied);
  await nextDay(emptied);
  expect(days()).toEqual(['02-01', '02-04']);
  expect(await backupFindings(emptied)).toEqual([
    expect.stringMatching(/1 backup of an earlier.*import .*02-01/),
  ]);
});

it('reports a failure, keeps the earlier files, and tries again', async () => {
  const { folder, time, services, nextDay, days } = await setUp({ BACKUP_KEEP: '1' });
  await nextDay();
  const BACKUP_DIR = join(folder, readdirSync(folder)[0]!, 'under-a-file');
  await nextDay({ ...services, config: { ...services.config, BACKUP_DIR } });
  expect(await backupFindings(services)).toEqual([
    expect.stringMatching(/backup failed: ENOTDIR.*BACKUP_DIR/),
  ]);
  expect(days()).toEqual(['02-01']);
  time.now += 10 * MINUTE_MS;
  await backUpIfDue(services);
  expect([days(), await backupFindings(services)]).toEqual([['02-02'], []]);
});

it('makes none when they are off', async () => {
  const { folder, nextDay, days } = await setUp({ BACKUP_EVERY: 'off' });
  mkdirSync(folder);
  await nextDay();
  expect(days()).toEqual([]);
});

it('leaves nothing when the disk is short of its reserve, or the text is not whole', async () => {
  const { folder, services, days } = await setUp();
  const [path, { signal }] = [backupPath(folder, 'series', 0), new AbortController()];
  await expect(writeBackupFile(path, backupText(services), 2 ** 60, signal)).rejects.toThrow(/MB free/);
  async function* cutShort() {
    yield (await backupText(services).next()).value;
  }
  await expect(writeBackupFile(path, cutShort(), 0, signal)).rejects.toThrow(/cut short/);
  expect(days()).toEqual([]);
});
