import { z } from 'zod';
import { hasOneSelection, ONE_SELECTION } from '../links/link-list';
import { qrQuery } from '../links/qr';
import { selection } from './selection';

export const qrArchiveRequest = selection
  .extend({
    ...qrQuery.pick({ size: true, fg: true, bg: true }).shape,
    format: z.enum(['png', 'svg']).default('png'),
    scans: z
      .boolean()
      .default(false)
      .describe('Adds ?_qr to each short link, so that its visits also count as scans.'),
    logo: z
      .boolean()
      .default(false)
      .describe('Puts its domain’s logo in each code, where the domain has one.'),
  })
  .refine(hasOneSelection, ONE_SELECTION);
export type QrArchiveRequest = z.infer<typeof qrArchiveRequest>;
