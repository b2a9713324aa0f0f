import QRCode from 'qrcode';

const BLACK_ON_WHITE = '\u001b[38;5;16;48;5;231m';
const RESET = '\u001b[0m';

/**
 * Draws the QR code on standard error, so that a pipe gets only the URL. It is black on white, since many scanners
 * refuse a dark theme's colours.
 */
export async function drawQr(url: string): Promise<void> {
  const lines = (await QRCode.toString(url, { type: 'utf8', margin: 4 })).split('\n');
  const painted = process.stderr.isTTY ? lines.map((line) => `${BLACK_ON_WHITE}${line}${RESET}`) : lines;
  process.stderr.write(`${painted.join('\n')}\n`);
}
