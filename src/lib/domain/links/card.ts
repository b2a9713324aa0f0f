// What chats and social sites show for a link, in place of what its destination says.
import { z } from 'zod';
import { line } from '../fields';
import { LIMITS } from '../limits';

export const cardRequest = z.strictObject({
  title: line('The card’s title', 0, LIMITS.titleLength).nullish(),
  description: line('The card’s description', 0, LIMITS.cardDescriptionLength).nullish(),
  image_url: line('The picture’s address', 0, LIMITS.cardImageLength)
    .nullish()
    .describe('Shrink never requests it.'),
});

export const card = z.strictObject({
  title: z.string().nullable(),
  description: z.string().nullable(),
  imageUrl: z.string().nullable(),
});
export type Card = z.infer<typeof card>;
