import { z } from 'zod';
import { LIMITS } from '../limits';
import { hasOneSelection, ONE_SELECTION } from '../links/link-list';
import { editRequest } from '../links/requests';
import { namedWorkspace } from '../workspaces/schema';
import { refusedLink, selection } from './selection';

export const workspaceQuery = z.object({ workspace: namedWorkspace });

const address = z.string().max(LIMITS.urlLength);

export const changeFields = z.strictObject({
  ...selection.shape,
  replace: z
    .strictObject({
      from: address.describe('The start of a destination, up to a `/`, `?`, `#` or its end.'),
      to: address.describe('What takes its place. The rest of the destination stays.'),
    })
    .optional()
    .describe('In each link’s destination, and in those of its rules.'),
  use_moved: z.boolean().optional().describe('Gives each link that a check found moved its new address.'),
  set: editRequest.optional().describe('What an edit of one link takes.'),
  add_tags: editRequest.shape.tags.describe('Tags to add to those that each link has.'),
  remove_tags: editRequest.shape.tags.describe('Tags to take away.'),
  dry_run: z.boolean().default(false).describe('True changes nothing, and tells what would be changed.'),
});

export const changeRequest = changeFields
  .refine(hasOneSelection, ONE_SELECTION)
  .refine(
    ({ replace, set = {}, add_tags, remove_tags, use_moved }) =>
      replace ??
      (use_moved || undefined) ??
      Object.keys(set).length + (add_tags?.length ?? 0) + (remove_tags?.length ?? 0),
    { error: 'Say what to change: give replace, use_moved, set, add_tags or remove_tags.', path: ['set'] },
  );
export type ChangeRequest = z.infer<typeof changeRequest>;

const fields = z.record(z.string(), z.unknown());

export const changeResult = z.strictObject({
  id: z.string().nullable().describe('To undo it. Null for a dry run, and if nothing changed.'),
  matched: z.int().describe('The links that were selected: the changed, the unchanged and the refused ones.'),
  changed: z.int(),
  unchanged: z.int().describe('Those that needed no change.'),
  refused: z.array(refusedLink),
  sample: z
    .array(z.strictObject({ code: z.string(), domain: z.string().nullable(), before: fields, after: fields }))
    .describe('The first changed links, with the fields of their views that differ.'),
});
export type ChangeResult = z.infer<typeof changeResult>;

export const changeView = z.strictObject({
  id: z.string(),
  at: z.iso.datetime(),
  by: z.string().describe('The name of the key or the person.'),
  description: z.string().describe('What was changed, in words.'),
  changed: z.int().describe('How many links. Until it has finished, how many it is meant to change.'),
  finishedAt: z.iso.datetime().nullable().describe('Null while it runs, or if it broke off.'),
  undoneAt: z.iso.datetime().nullable(),
});
export type ChangeView = z.infer<typeof changeView>;

export const undoResult = z.strictObject({
  restored: z.int().describe('The links that are as they were before the change.'),
  skipped: z.array(refusedLink).describe('Such as those that were edited or deleted since.'),
});
export type UndoResult = z.infer<typeof undoResult>;
