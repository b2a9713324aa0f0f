import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import jsQR from 'jsqr';
import { PNG } from 'pngjs';

await initWasm(readFileSync(createRequire(import.meta.url).resolve('@resvg/resvg-wasm/index_bg.wasm')));

/** The pixels of a PNG, or of an SVG as a renderer draws it. */
export function pixelsOf(image: Buffer, format: string, zoom = 1): PNG {
  if (format === 'png') return PNG.sync.read(image);
  const drawn = new Resvg(image.toString(), { fitTo: { mode: 'zoom', value: zoom } }).render();
  return PNG.sync.read(Buffer.from(drawn.asPng()));
}

export function scan({ data, width, height }: PNG): string | undefined {
  return jsQR(new Uint8ClampedArray(data), width, height)?.data;
}
