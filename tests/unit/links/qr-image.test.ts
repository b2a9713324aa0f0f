import { expect, it } from 'vitest';
import { drawPng, drawSvg, layOutQr } from '$lib/server/formats/qr-image';
import { createTurns } from '$lib/server/platform/turns';
import { pixelsOf, scan } from '../../support/clients/qr';

const COLOURS = { fg: '000000', bg: 'ffffff' };
const LINK = 'https://s.example/Xk3mPq9';

it('both formats have every size from 64 to 1,024 exactly', () => {
  for (let size = 64; size <= 1024; size++) {
    const layout = layOutQr(LINK, size);
    const png = drawPng(layout, COLOURS);
    expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([size, size]);
    expect(drawSvg(layout, COLOURS)).toContain(`width="${size}" height="${size}" viewBox`);
  }
});

it.each([LINK, `https://s.example/${'long-name'.repeat(7)}`])('%s scans at each small size', (link) => {
  for (let size = 64; size <= 140; size++) {
    expect(scan(pixelsOf(drawPng(layOutQr(link, size), COLOURS), 'png')), `${size}px`).toBe(link);
  }
});

it('other work gets a turn between two images that wait together', async () => {
  const nextTurn = createTurns();
  const order: string[] = [];
  const draw = async () => {
    await nextTurn();
    order.push('image');
    setImmediate(() => order.push('other'));
  };
  await Promise.all([draw(), draw(), draw()]);
  expect(order).toEqual(['image', 'other', 'image', 'other', 'image']);
});
