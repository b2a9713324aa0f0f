import { expect, it } from 'vitest';
import { inPieces } from '$lib/server/storage/redis/pieces';

const items = Array.from({ length: 7000 }, (_, index) => String(index));

it('cuts a long list below 3,999 arguments, with its flags in each piece, and adds the counts', async () => {
  const sent: [string | undefined, string | undefined, number][] = [];
  const total = await inPieces('ZADD', ['XX', ...items], async (args) =>
    sent.push([args[0], args[1], args.length]),
  );
  expect(sent).toEqual([
    ['XX', '0', 3001],
    ['XX', '3000', 3001],
    ['XX', '6000', 1001],
  ]);
  expect(total).toBe(1 + 2 + 3);
});

it('gives the values of a long list in its order', async () => {
  expect(await inPieces('HMGET', items, async (args) => args)).toEqual(items);
});
