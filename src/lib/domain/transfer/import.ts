import { z } from 'zod';
import { changeResult } from '../changes/schema';
import { formatCount, LIMITS } from '../limits';
import { namedWorkspace } from '../workspaces/schema';

function column(of: string): z.ZodOptional<z.ZodString> {
  return z
    .string()
    .trim()
    .optional()
    .describe(`A header’s name, a JSON key or a number from 1: the column of ${of}.`);
}

export const importQuery = z.strictObject({
  dry_run: z
    .enum(['true', 'false'])
    .default('false')
    .describe('`true` writes nothing, and reports what the import would do.'),
  update: z
    .enum(['true', 'false'])
    .default('false')
    .describe('`true` lets a row whose code is your own link edit it, in the columns that the file has.'),
  domain: z
    .string()
    .optional()
    .describe(
      'All rows go to this domain. Otherwise each goes to its old host if that is a domain here, else to the main one.',
    ),
  create_domains: z
    .enum(['true', 'false'])
    .default('false')
    .describe('`true` adds each old host as a domain with its own links. For the admin only.'),
  workspace: namedWorkspace,
  url_column: column('the destinations'),
  code_column: column('the codes or short links. `0` has them generated'),
  title_column: column('the titles. `0` leaves them out'),
});
export type ImportQuery = z.infer<typeof importQuery>;

const skippedRow = z.strictObject({
  line: z.int().describe('The line of the file on which the row starts, from 1.'),
  code: z.string().optional().describe('Its code, where that could be read.'),
  domain: z.string().optional().describe('The domain with its own links that it was meant for, if any.'),
  url: z.string().optional().describe('Its destination, where that could be read.'),
  reason: z.string().describe('A stable word to branch on.'),
  message: z.string().describe('A sentence that says what is wrong with the row.'),
});
export type SkippedRow = z.infer<typeof skippedRow>;

const restored = z.strictObject({
  workspaces: z.int(),
  keys: z.int().describe('The keys of those workspaces.'),
  domains: z.int().describe('The domains with their own links.'),
  webhooks: z.int(),
});
export type Restored = z.infer<typeof restored>;

export const importSummary = z.strictObject({
  format: z.string().describe('What the file was recognised as.'),
  columns: z
    .record(z.string(), z.string())
    .optional()
    .describe(
      'The file’s own name for each field that was read, such as `url`, `code` and `title`. Empty for a file without columns, and absent for a backup.',
    ),
  ignoredColumns: z.array(z.string()).optional().describe('The columns that were not used.'),
  fileColumns: z
    .array(
      z.strictObject({
        name: z.string().describe('Its header, or else its number.'),
        fields: z.array(z.string()).describe('What it becomes.'),
        values: z.array(z.string()).describe('Its first cells.'),
      }),
    )
    .optional()
    .describe('The file’s columns in their order.'),
  sample: z
    .array(
      z.strictObject({
        code: z.string().describe('As given, or as generated.'),
        domain: z.string().nullable().describe('Its host, or null for the default.'),
        url: z.string().describe('The destination.'),
        title: z.string().nullable().describe('Null for none.'),
      }),
    )
    .optional()
    .describe(`The first ${LIMITS.importSample} links that were added, or are here already.`),
  imported: z.int().describe('The links that were added.'),
  updated: z.int().optional().describe('With `update`: the links that were edited.'),
  change: changeResult.shape.id
    .optional()
    .describe('With `update`: the id of the change, to undo the edits.'),
  differences: changeResult.shape.sample.optional(),
  unchanged: z.int().describe('The rows whose code already led to their destination.'),
  clicks: z
    .int()
    .describe(
      'The clicks that were added: those of new links, and those that unchanged ones have had since an earlier import. A dry run counts only the first.',
    ),
  skipped: z
    .array(skippedRow)
    .describe(`The rows that were left out: the first ${formatCount(LIMITS.skippedRowsListed)} of them.`),
  skippedCount: z.int().describe('How many rows were left out, listed or not.'),
  settings: z.int().describe('How many roots and fallbacks of domains were set. The notes name them.'),
  domains: z
    .array(
      z.strictObject({
        host: z.string().describe('As a URL spells it.'),
        links: z.int().describe('How many of the file’s links it had.'),
        known: z.boolean().describe('Whether it is served here now.'),
      }),
    )
    .describe(`The old hosts that the file names: the first ${formatCount(LIMITS.domains)} of them.`),
  restored: restored.optional().describe('For a backup: what was added besides links.'),
  notes: z
    .array(z.string())
    .describe('What was assumed or changed on the way, such as a title that was cut.'),
});
export type ImportSummary = z.infer<typeof importSummary>;
