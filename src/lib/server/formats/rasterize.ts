import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type * as Resvg from '@resvg/resvg-wasm';

const LOADING = Symbol.for('shrink.resvg');

/** Loads the renderer on first use. The server's two bundles share the library, which can be started only once. */
function renderer(): Promise<typeof Resvg> {
  const shared = globalThis as { [LOADING]?: Promise<typeof Resvg> };
  return (shared[LOADING] ??= import('@resvg/resvg-wasm').then(async (resvg) => {
    await resvg.initWasm(
      await readFile(createRequire(import.meta.url).resolve('@resvg/resvg-wasm/index_bg.wasm')),
    );
    return resvg;
  }));
}

/** Draws an SVG at its own size: as a PNG, or as four bytes for each pixel. It has no fonts, and loads nothing. */
export async function rasterize(svg: string, as: 'png' | 'pixels' = 'png'): Promise<Buffer> {
  const drawing = new (await renderer()).Resvg(svg);
  const image = drawing.render();
  try {
    return Buffer.from(as === 'png' ? image.asPng() : image.pixels);
  } finally {
    image.free();
    drawing.free();
  }
}
