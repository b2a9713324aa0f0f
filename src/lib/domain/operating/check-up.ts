import { z } from 'zod';

export const checkUpAnswer = z.strictObject({
  findings: z.array(z.string()).describe('What to change, as on the admin page. Empty when all is well.'),
  request: z
    .strictObject({
      peer: z.string().describe('The address that connected to Shrink.'),
      port: z.int().nullable().describe('The port that it connected to.'),
      isForwarded: z.boolean().describe('Whether X-Forwarded-For or X-Real-IP came.'),
      address: z.string().describe('The address that Shrink takes for the visitor’s.'),
      origin: z.string().nullable().describe('The origin that Shrink takes the request to be for.'),
      ownOrigins: z.array(z.string()).describe('Where short links point, the main origin first.'),
    })
    .describe('How this very call arrived.'),
});

export type CheckUpAnswer = z.infer<typeof checkUpAnswer>;
