import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pino } from 'pino';
import { createClient } from 'redis';
import { expect, it, onTestFinished } from 'vitest';
import { startLocalRedis } from '$lib/server/platform/local-redis/supervisor';
import { folderForTest } from '../../support/for-test';

/** Longer than what is read at a time. */
const LONG = 'é'.repeat(300_000);
const KEYS = ['first', 'long', 'last', 'pair'];
const zeros = (length: number) => Buffer.alloc(length);
const garbage = (length: number) => Buffer.from(Array.from({ length }, (_, at) => (at * 151 + 7) % 256));

/** A stopped local Redis. Its last write, from `lastAt` on, is one command or a transaction of two. */
async function writtenFolder(lastWrite: 'command' | 'transaction') {
  const dataDir = folderForTest();
  const folder = join(dataDir, 'redis');
  const path = join(folder, 'appendonlydir/appendonly.aof.1.incr.aof');
  const lines: string[] = [];
  async function open() {
    const local = await startLocalRedis(
      { DATA_DIR: dataDir, WORKERS: 1 },
      pino({}, { write: (line) => lines.push(line) }),
    );
    const client = createClient({ socket: { path: local.socketPath, tls: false } });
    await client.on('error', () => {}).connect();
    let stopped: Promise<void> | undefined;
    function stop(): Promise<void> {
      if (stopped === undefined) client.destroy();
      return (stopped ??= local.stop());
    }
    onTestFinished(stop);
    return { client, stop };
  }

  const { client, stop } = await open();
  await client.set('first', 'kept');
  await client.set('long', LONG);
  const lastAt = statSync(path).size;
  if (lastWrite === 'command') await client.set('last', 'x'.repeat(100));
  else await client.multi().set('last', 'x'.repeat(100)).set('pair', 'y').exec();
  await stop();

  const copies = () =>
    readdirSync(folder)
      .filter((name) => name.startsWith('torn-write-'))
      .map((name) => readFileSync(join(folder, name)));
  const pid = () => Number(readFileSync(join(folder, 'redis.pid'), 'utf8'));
  return { path, bytes: readFileSync(path), lastAt, open, copies, pid, log: () => lines.join('') };
}

const TEARS: Record<string, (write: Buffer) => Buffer> = {
  'cut after one byte': (write) => write.subarray(0, 1),
  'cut after a line': (write) => write.subarray(0, write.indexOf('last') + 6),
  'cut in a value': (write) => write.subarray(0, write.indexOf('xxx') + 50),
  'cut before its last 14 bytes': (write) => write.subarray(0, -14),
  'cut before its last byte': (write) => write.subarray(0, -1),
  'all zeros': () => zeros(4096),
  'zeros from the middle of a value': (write) => Buffer.from(write).fill(0, write.indexOf('xxx') + 50),
  'all garbage': () => garbage(4096),
  'half garbage, ending like a line': (write) =>
    Buffer.concat([write.subarray(0, 40), garbage(500), Buffer.from('\r\n')]),
};

it.each(
  (['command', 'transaction'] as const).flatMap((kind) =>
    Object.keys(TEARS).map((tear) => [kind, tear] as const),
  ),
)('opens after a last %s that is %s, keeps what it cut, and says so', async (kind, tear) => {
  const { path, bytes, lastAt, open, copies, log } = await writtenFolder(kind);
  const tail = TEARS[tear]!(bytes.subarray(lastAt));
  writeFileSync(path, Buffer.concat([bytes.subarray(0, lastAt), tail]));

  const mended = await open();
  expect(await mended.client.mGet(KEYS)).toEqual(['kept', LONG, null, null]);
  expect(copies()).toEqual([tail]);
  expect(log()).toContain(`Its ${tail.length} bytes were moved to`);

  await mended.client.set('last', 'new');
  await mended.stop();
  expect(await (await open()).client.get('last')).toBe('new');
  expect(copies()).toHaveLength(1);
});

it.each<[string, (bytes: Buffer) => Buffer]>([
  ['zeros', (bytes) => Buffer.from(bytes).fill(0, bytes.indexOf('first') - 8, bytes.indexOf('kept'))],
  [
    'a length that reaches past the end',
    (bytes) => Buffer.from(bytes.toString('latin1').replace('$600000', '$900000'), 'latin1'),
  ],
  ['garbage, and a torn end too', (bytes) => Buffer.concat([garbage(20), bytes, zeros(20)])],
])('cuts nothing from a file that has, before its last write, %s', async (_damage, damage) => {
  const { path, bytes, open, copies } = await writtenFolder('transaction');
  const damaged = damage(bytes);
  writeFileSync(path, damaged);
  await expect(open()).rejects.toThrow(/incr\.aof is damaged at byte \d+, and has data after that/);
  expect(readFileSync(path).equals(damaged)).toBe(true);
  expect(copies()).toEqual([]);
});

it('a Redis that dies in a write is mended and started again', async () => {
  const { path, open, copies, pid } = await writtenFolder('command');
  const { client } = await open();
  const torn = Buffer.from('*3\r\n$3\r\nSET\r\n$4\r\npa');
  writeFileSync(path, torn, { flag: 'a' });
  process.kill(pid(), 'SIGKILL');
  await expect.poll(copies).toEqual([torn]);
  await expect.poll(() => client.get('first')).toBe('kept');
});

it('a frozen Redis does not hold up the stop', async () => {
  const { open, pid } = await writtenFolder('command');
  const { stop } = await open();
  const frozen = pid();
  process.kill(frozen, 'SIGSTOP');
  await stop();
  expect(() => process.kill(frozen, 0)).toThrow('ESRCH');
});
