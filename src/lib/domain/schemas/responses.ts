import { z } from 'zod';

const time = z.iso.datetime();

export const ownerView = z.strictObject({
  code: z.string(),
  shortUrl: z.string(),
  originalUrl: z.string(),
  analytics: z.string(),
  createdAt: time,
  expiresAt: time.nullable(),
  clicks: z.int(),
});
export type OwnerView = z.infer<typeof ownerView>;

export const createdLink = ownerView.extend({ manageToken: z.string(), deleteToken: z.string() });
export type CreatedLink = z.infer<typeof createdLink>;

export const statistics = ownerView.pick({
  code: true,
  originalUrl: true,
  clicks: true,
  createdAt: true,
  expiresAt: true,
});
export type Statistics = z.infer<typeof statistics>;
