import { z } from 'zod';
import { epochMs } from '../fields';
import { ownerView } from '../links/responses';
import { isRef } from '../urls/ref';
import { namedWorkspace, storedWorkspace } from '../workspaces/schema';

const id = z.string().regex(/^[0-9a-zA-Z]{17}$/, { error: 'This is no id of the trash.' });

/** What the trash knows beside the link, as it is stored and backed up. Ids sort by `deletedAt`. */
export const trashEntry = z.strictObject({
  id,
  ref: z.string().refine(isRef, { error: 'This is no code.' }),
  workspace: storedWorkspace.shape.id.nullable(),
  deletedAt: epochMs,
  deletedBy: z.string().max(1000),
  /** Whether the link was found in any case. */
  anyCase: z.boolean(),
  /** When the last link with this code had ended, as it was noted before the delete and after it. */
  endBefore: epochMs.nullable(),
  endAfter: epochMs.nullable(),
});
export type TrashEntry = z.infer<typeof trashEntry>;

export const trashScope = z.strictObject({ workspace: namedWorkspace });

export const trashQuery = trashScope.extend({
  cursor: id.optional().describe('The `nextCursor` of the page before.'),
});

export const trashList = z.strictObject({
  links: z.array(
    ownerView.pick({ code: true, domain: true, originalUrl: true, title: true, clicks: true }).extend({
      id: z.string().describe('Of this delete.'),
      deletedAt: z.iso.datetime(),
      deletedBy: z.string().describe('The name of the key or the person, as it was then.'),
      keptUntil: z.iso.datetime().describe('When it goes for good, unless room runs short before.'),
    }),
  ),
  nextCursor: z.string().nullable(),
});

export interface TrashPage extends z.infer<typeof trashList> {
  view: { workspace?: string; cursor?: string };
  days: number;
  mayPurge: boolean;
}

export const purgedLinks = z.strictObject({ deleted: z.int().describe('How many links are gone for good.') });
