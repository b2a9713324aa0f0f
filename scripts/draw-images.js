// Renders the PNG icons and the link card in static/- from the SVG drawings beside them. Run it after editing one.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { ROOT } from './setup.js';

const IMAGES = [
  { from: 'icon.svg', to: 'icon-192.png', width: 192 },
  { from: 'icon.svg', to: 'icon-512.png', width: 512 },
  { from: 'icon-maskable.svg', to: 'icon-maskable.png', width: 512 },
  // iOS rounds the corners itself, and paints transparent ones black.
  { from: 'icon-maskable.svg', to: 'apple-touch-icon.png', width: 180 },
  { from: 'card.svg', to: 'card.png', width: 1200 },
];

await initWasm(readFileSync(new URL(import.meta.resolve('@resvg/resvg-wasm/index_bg.wasm'))));
for (const { from, to, width } of IMAGES) {
  const drawing = readFileSync(join(ROOT, 'static/-', from));
  const image = new Resvg(drawing, { fitTo: { mode: 'width', value: width } }).render();
  writeFileSync(join(ROOT, 'static/-', to), image.asPng());
}
