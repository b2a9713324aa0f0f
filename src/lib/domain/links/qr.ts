import { z } from 'zod';
import { domainOfCode, wholeNumber } from '../fields';

const QR_SIZE_PX = { min: 64, max: 1024, default: 512 } as const;

function colour(name: string): z.ZodString {
  const error = `${name} must be a hex colour of 3 or 6 digits, such as 1a2b3c. In a URL, write # as %23.`;
  return z.string({ error }).regex(/^#?([0-9a-fA-F]{3}){1,2}$/, { error });
}

const digitsAsNumber = (value: unknown): unknown =>
  typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;

export const qrQuery = z.strictObject({
  domain: domainOfCode,
  size: z
    .preprocess(digitsAsNumber, wholeNumber('size', QR_SIZE_PX.min, QR_SIZE_PX.max))
    .default(QR_SIZE_PX.default)
    .describe('Width and height in pixels.'),
  scans: z
    .enum(['true', 'false'])
    .default('false')
    .describe('`true` adds ?_qr to the short link, so that its visits also count as scans.'),
  logo: z
    .enum(['true', 'false'])
    .default('false')
    .describe('`true` puts the domain’s logo in the middle, and raises the error correction to match.'),
  fg: colour('fg').default('000000').describe('The colour of the pattern, in hex, with or without #.'),
  bg: colour('bg').default('ffffff').describe('The colour behind it.'),
});
