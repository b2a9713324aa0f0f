// The lines of a backup. docs/storage.md describes them. Their names are a stored format, and must stay.
import { z } from 'zod';
import { block, report } from '../abuse/schema';
import { trashEntry } from '../changes/trash';
import { storedDomain } from '../domains/schema';
import { epochMs, storedCount as count } from '../fields';
import { LIMITS } from '../limits';
import { linkFilter } from '../links/link-list';
import { STORED_SHAPE } from '../links/option-columns';
import { rules } from '../rules/schema';
import { allDestinations } from '../rules/types';
import { DATED_LISTS, LIST_NAMES, MAX_FORMER_WORKSPACES, MAX_HOUR_ROWS, OTHER } from '../statistics/stored';
import { isCode } from '../urls/code';
import { isRef } from '../urls/ref';
import { isHarmfulScheme } from '../urls/destinations/typed-url';
import { storedWebhook } from '../webhooks/webhook';
import { namedWorkspace, storedActivity, storedWorkspace } from '../workspaces/schema';
import { EXPORT_FORMATS } from './export-formats';
import { missingLink } from './missing';

export const BACKUP_FORMAT = 'shrink-backup';
export const BACKUP_VERSION = 2;

export const exportLinksQuery = z.strictObject({
  ...linkFilter.shape,
  workspace: namedWorkspace,
  format: z
    .enum(EXPORT_FORMATS)
    .default('jsonl')
    .describe(
      '`jsonl` is a whole backup. `csv` is for a spreadsheet. `nginx`, `caddy` and `redirects` are one domain’s links as a file for that web server.',
    ),
});

const code = z
  .string()
  .refine((text) => isCode(text) && text === text.normalize('NFC'), { error: 'This is no code.' });
const ref = z.string().refine(isRef, { error: 'This is no code.' });
const sums = { clicks: count, uniqueVisitors: count, botClicks: count };
/** Redis's JSON reader refuses half a surrogate pair. */
const wholeText = z.string().regex(/^\P{Cs}*$/u);

/**
 * True if every destination fits a `Location` header and has a harmless scheme. A backup is not checked against
 * today's policy.
 */
function leadsToUrls(link: Parameters<typeof allDestinations>[0]): boolean {
  return allDestinations(link).every(
    (url) =>
      /^[a-z][a-z\d+.-]*:[ -~]+$/.test(url) &&
      URL.canParse(url) &&
      !isHarmfulScheme(url.slice(0, url.indexOf(':'))),
  );
}
const NOT_A_URL = { error: 'A destination is not a URL that a link may lead to.', path: ['url'] };

function isCampaign({ name }: { name: string }): boolean {
  try {
    return name === OTHER || z.array(z.string().nullable()).safeParse(JSON.parse(name)).success;
  } catch {
    return false;
  }
}

const day = z.iso.date().refine((date) => date >= '1970', { error: 'This day is before 1970.' });
const days = z.array(z.strictObject({ date: day, ...sums, scans: count.optional() }));
const entries = z.array(z.strictObject({ name: wholeText, clicks: count })).max(LIMITS.listEntries);

const statistics = z.strictObject({
  dated: z
    .array(
      z
        .strictObject({
          date: z.union([day, z.string().regex(/^[2-9]\d{3}-(0[1-9]|1[0-2])$|^19[7-9]\d-(0[1-9]|1[0-2])$/)]),
          list: z.enum(DATED_LISTS),
          entries,
        })
        .refine(({ list, entries }) => list !== 'campaigns' || entries.every(isCampaign), {
          error: 'A campaign is not a list of three texts.',
        }),
    )
    .optional(),
  unlistedUntil: day.optional(),
  imported: z.strictObject({ clicks: count, dated: count, latestAt: epochMs, atLatest: count }).optional(),
  totals: z.strictObject({ ...sums, lastClickedAt: epochMs.nullable() }),
  days,
  former: z
    .array(z.strictObject({ id: storedWorkspace.shape.id, days }))
    .max(MAX_FORMER_WORKSPACES)
    .optional(),
  hours: z
    .array(
      z.strictObject({
        hour: z.iso.datetime().refine((hour) => Date.parse(hour) >= 0),
        date: day.optional(),
        ...sums,
      }),
    )
    .max(MAX_HOUR_ROWS),
  lists: z.record(z.enum(LIST_NAMES), entries).refine(({ campaigns }) => campaigns.every(isCampaign), {
    error: 'A campaign is not a list of three texts.',
  }),
});

/** An option that is left out has its default. */
const options = z.strictObject(STORED_SHAPE).partial();

const linkLine = options
  .extend({
    type: z.literal('link'),
    ownDomain: storedDomain.shape.host.optional(),
    anyCase: z.boolean().optional(),
    passwordWithheld: z.boolean().optional(),
    code,
    id: z.string().regex(/^[0-9a-zA-Z]{8}$/),
    url: z.string(),
    createdAt: epochMs,
    history: z
      .array(
        z
          .strictObject({
            url: z.string(),
            rules,
            forwardPath: z.boolean().default(false),
            expiredUrl: z.string().optional(),
            replacedAt: epochMs,
            wasPublic: z.boolean(),
            withdrawn: z.literal(true).optional(),
          })
          .refine(leadsToUrls, NOT_A_URL),
      )
      .max(LIMITS.historyEntries)
      .optional(),
    figures: statistics.optional(),
  })
  .refine(({ url, rules = [], expiredUrl }) => leadsToUrls({ url, rules, expiredUrl }), NOT_A_URL);
export type LinkLine = z.infer<typeof linkLine>;

export const firstLine = z.looseObject({
  format: z.literal(BACKUP_FORMAT),
  version: z.int(),
  createdAt: z.unknown().optional(),
});

/** `lines` counts those between the first and this one. */
export const lastLine = z.strictObject({ type: z.literal('end'), lines: z.int().optional() });

export const backupLine = z.discriminatedUnion('type', [
  linkLine,
  z.strictObject({ type: z.literal('domain'), domain: storedDomain, logo: z.base64().optional() }),
  z.strictObject({
    type: z.literal('workspace'),
    workspace: storedWorkspace,
    keyUses: z.record(z.string(), epochMs),
    activity: storedActivity,
  }),
  z.strictObject({ type: z.literal('trash'), entry: trashEntry, link: linkLine }),
  z.strictObject({ type: z.literal('retired'), code: ref }),
  z.strictObject({ type: z.literal('kept'), code: ref, workspace: storedWorkspace.shape.id }),
  z.strictObject({ type: z.literal('ended'), code: ref, at: epochMs }),
  z.strictObject({
    type: z.literal('sums'),
    of: z.string().regex(/^\/(server|(domain|workspace)\/[^\s/]{1,270})$/),
    figures: statistics,
  }),
  z.strictObject({
    type: z.literal('missing'),
    workspace: storedWorkspace.shape.id.nullable(),
    link: missingLink,
  }),
  z.strictObject({ type: z.literal('block'), block }),
  z.strictObject({ type: z.literal('report'), report }),
  z.strictObject({ type: z.literal('webhook'), webhook: storedWebhook }),
]);
export type BackupLine = z.infer<typeof backupLine>;
