import { promisify } from 'node:util';
import { crc32, deflate, deflateSync } from 'node:zlib';
import { createRequire } from 'node:module';
import type * as QRCode from 'qrcode';

/** Six hex digits each. */
export interface QrColours {
  fg: string;
  bg: string;
}

/** Where the pattern sits in a square image. Every module is a whole number of pixels, so none is blurred. */
export interface QrLayout {
  modules: QRCode.BitMatrix;
  sizePx: number;
  modulePx: number;
  marginPx: number;
  /** The side of the blank square for a logo, in modules, or 0. */
  logoModules: number;
}

/** The blank border in modules: what the standard asks for, and the least that scanners put up with. */
const QUIET_ZONE = { standard: 4, least: 1 };
/** Scanners struggle with modules of one pixel, so the border and error correction give way first. */
const SMALL_MODULE_PX = 2;
/** Of the pattern's width. That hides a fourteenth of it, where the highest error correction makes up for three tenths. */
const LOGO_SHARE = 0.27;
const PNG_SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');

/** Loads the QR library on first use, since every page that may show a code imports this file. */
function encoder(): typeof QRCode {
  return createRequire(import.meta.url)('qrcode') as typeof QRCode;
}

function place(modules: QRCode.BitMatrix, sizePx: number, logoModules = 0): QrLayout {
  const fit = (quietZone: number): number => Math.floor(sizePx / (modules.size + 2 * quietZone));
  const modulePx = Math.max(fit(QUIET_ZONE.standard), Math.min(fit(QUIET_ZONE.least), SMALL_MODULE_PX));
  return {
    modules,
    sizePx,
    modulePx,
    logoModules,
    marginPx: Math.floor((sizePx - modulePx * modules.size) / 2),
  };
}

/**
 * Lays a QR code out on the image's pixels. `modulePx` is 0 if the pattern has more modules than the image has
 * pixels.
 */
export function layOutQr(text: string, sizePx: number, hasLogo = false): QrLayout {
  if (hasLogo) {
    const { modules } = encoder().create(text, { errorCorrectionLevel: 'H' });
    // An odd number, as the pattern's width is, so that it lies in the middle.
    const side = (Math.round(modules.size * LOGO_SHARE) - 1) | 1;
    const first = (modules.size - side) / 2;
    for (let row = first; row < first + side; row++)
      modules.data.fill(0, row * modules.size + first, row * modules.size + first + side);
    return place(modules, sizePx, side);
  }
  const sturdy = place(encoder().create(text, { errorCorrectionLevel: 'M' }).modules, sizePx);
  if (sturdy.modulePx >= SMALL_MODULE_PX) return sturdy;
  return place(encoder().create(text, { errorCorrectionLevel: 'L' }).modules, sizePx);
}

export function leastSizePx({ modules }: QrLayout): number {
  return modules.size + 2 * QUIET_ZONE.least;
}

function pngChunk(type: string, data: Buffer): Buffer {
  const chunk = Buffer.alloc(data.length + 12);
  chunk.writeUInt32BE(data.length);
  chunk.write(type, 4);
  data.copy(chunk, 8);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), data.length + 8);
  return chunk;
}

/** The bit depth and the colour type in a PNG's header. */
const [PALETTE, FULL_COLOUR] = [
  [1, 3],
  [8, 2],
];

function pngOf(sizePx: number, depthAndType: number[], ...chunks: Buffer[]): Buffer<ArrayBuffer> {
  const header = Buffer.alloc(13);
  header.writeUInt32BE(sizePx, 0);
  header.writeUInt32BE(sizePx, 4);
  header.set(depthAndType, 8);
  return Buffer.concat([
    PNG_SIGNATURE,
    pngChunk('IHDR', header),
    ...chunks,
    pngChunk('IEND', Buffer.alloc(0)),
  ]);
}

/** A filter byte, then one bit a pixel. */
function scanline({ modules, sizePx, modulePx, marginPx }: QrLayout, row: number): Uint8Array {
  const line = new Uint8Array(1 + Math.ceil(sizePx / 8));
  for (let column = 0; column < modules.size; column++) {
    if (!modules.get(row, column)) continue;
    const left = marginPx + column * modulePx;
    for (let x = left; x < left + modulePx; x++) {
      const byte = 1 + (x >> 3);
      line[byte] = (line[byte] ?? 0) | (0x80 >> (x & 7));
    }
  }
  return line;
}

/**
 * A PNG with a palette of two colours. The library's own renderer fills 32 bits a pixel, which holds up the
 * event loop, and rounds some sizes down.
 */
export function drawPng(layout: QrLayout, { fg, bg }: QrColours): Buffer<ArrayBuffer> {
  const { modules, sizePx, modulePx, marginPx } = layout;
  const lineBytes = 1 + Math.ceil(sizePx / 8);
  const pixels = Buffer.alloc(lineBytes * sizePx);
  for (let row = 0; row < modules.size; row++) {
    const top = marginPx + row * modulePx;
    pixels.fill(scanline(layout, row), top * lineBytes, (top + modulePx) * lineBytes);
  }
  return pngOf(
    sizePx,
    PALETTE,
    pngChunk('PLTE', Buffer.from(bg + fg, 'hex')),
    pngChunk('IDAT', deflateSync(pixels)),
  );
}

/** The side of the logo itself, which leaves half a module around it blank. */
export function logoSidePx({ logoModules, modulePx }: QrLayout): number {
  return (logoModules - 1) * modulePx;
}

/** A PNG in full colour. `logo` has four bytes for each pixel of a square of `logoSidePx`, and is opaque. */
export async function drawPngWithLogo(
  layout: QrLayout,
  { fg, bg }: QrColours,
  logo: Buffer,
): Promise<Buffer<ArrayBuffer>> {
  const { modules, sizePx, modulePx, marginPx } = layout;
  const lineBytes = 1 + 3 * sizePx;
  const blank = Buffer.concat([Buffer.alloc(1), Buffer.alloc(3 * sizePx, bg, 'hex')]);
  const pixels = Buffer.alloc(lineBytes * sizePx, blank);
  for (let row = 0; row < modules.size; row++) {
    const [line, top] = [Buffer.from(blank), marginPx + row * modulePx];
    for (let column = 0; column < modules.size; column++) {
      const left = 1 + 3 * (marginPx + column * modulePx);
      if (modules.get(row, column)) line.fill(fg, left, left + 3 * modulePx, 'hex');
    }
    pixels.fill(line, top * lineBytes, (top + modulePx) * lineBytes);
  }
  const side = logoSidePx(layout);
  const corner = marginPx + Math.floor((modules.size * modulePx - side) / 2);
  for (let y = 0; y < side; y++)
    for (let x = 0; x < side; x++)
      pixels.writeUIntBE(
        logo.readUIntBE(4 * (y * side + x), 3),
        (corner + y) * lineBytes + 1 + 3 * (corner + x),
        3,
      );
  return pngOf(sizePx, FULL_COLOUR, pngChunk('IDAT', await promisify(deflate)(pixels)));
}

/** The same picture as the PNG. A pattern too fine for the pixels is scaled down, which loses nothing here. `logo` is markup that fills a square of side 1. */
export function drawSvg(layout: QrLayout, { fg, bg }: QrColours, logo?: string): string {
  const { modules, logoModules } = layout;
  const canvas = layout.modulePx > 0 ? layout : place(modules, modules.size + 2 * QUIET_ZONE.standard);
  let path = '';
  for (let row = 0; row < modules.size; row++) {
    for (let column = 0; column < modules.size; column++) {
      const start = column;
      while (column < modules.size && modules.get(row, column)) column++;
      if (column > start) path += `M${start} ${row}H${column}v1H${start}z`;
    }
  }
  const { sizePx: side, marginPx, modulePx } = canvas;
  const logoSide = logoSidePx({ ...canvas, logoModules });
  const corner = marginPx + (modules.size * modulePx - logoSide) / 2;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${layout.sizePx}" height="${layout.sizePx}"`,
    ` viewBox="0 0 ${side} ${side}" shape-rendering="crispEdges">`,
    `<rect width="${side}" height="${side}" fill="#${bg}"/>`,
    `<path transform="translate(${marginPx} ${marginPx}) scale(${modulePx})" fill="#${fg}" d="${path}"/>`,
    logo ? `<g transform="translate(${corner} ${corner}) scale(${logoSide})">${logo}</g>` : '',
    '</svg>',
  ].join('');
}
