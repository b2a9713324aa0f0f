import { z } from 'zod';
import { VIEW_SHAPE } from './option-columns';
import { LINK_STATES } from './states';
import { REASONS, type Reason } from '../result';
import { rules } from '../rules/schema';

const time = z.iso.datetime();
export const HIDDEN = 'Null where it is hidden from the caller.';

// These options come after `state` in an answer.
const { title, tags, domain, workspace, rules: linkRules, ...otherOptions } = VIEW_SHAPE;

export const ownerView = z.strictObject({
  code: z.string().describe('The alias, or the generated code.'),
  shortUrl: z.string().describe('The address to share.'),
  originalUrl: z.string().describe('The destination, as the URL standard serialises it.'),
  previewUrl: z.string().describe('The page that shows where the link leads.'),
  qrCode: z.string().describe('The address of its QR code, as PNG.'),
  analytics: z.string().describe('The address of its statistics in this API.'),
  createdAt: time.describe('When the link was made.'),
  ...otherOptions,
  state: z.enum(LINK_STATES).describe('Whether the link leads anywhere now, and if not, why.'),
  title,
  tags,
  domain,
  workspace,
  rules: linkRules,
  clicks: z.int().describe('The clicks so far.'),
});
export type OwnerView = z.infer<typeof ownerView>;

export const editedLink = ownerView.extend({
  statsToken: z.string().optional().describe('Shown once, when private_stats is turned on.'),
});
export type EditedLink = z.infer<typeof editedLink>;

export const createdLink = editedLink.extend({
  manageToken: z
    .string()
    .nullable()
    .describe('Owns the link. It is shown this once and cannot be recovered. A workspace’s link has none.'),
  deleteToken: z.string().nullable().describe('The same as manageToken.'),
  manageUrl: z.string().describe('The manage page, with the token, if any, in its fragment.'),
});
export type CreatedLink = z.infer<typeof createdLink>;

export const taggedLink = createdLink.extend({
  taggedUrl: z.string().describe('The same as originalUrl.'),
  utm: z.strictObject({
    source: z.string(),
    medium: z.string(),
    campaign: z.string(),
    term: z.string().nullable(),
    content: z.string().nullable(),
  }),
});
export type TaggedLink = z.infer<typeof taggedLink>;

/** One refused item of a call that takes several. */
export const refusedItem = z.strictObject({
  success: z.literal(false),
  error: z.string().describe('A sentence that says what to do.'),
  reason: z.enum(Object.keys(REASONS) as Reason[]),
});

export const bulkItem = z.discriminatedUnion('success', [
  z.strictObject({ url: z.string(), success: z.literal(true), data: createdLink }),
  refusedItem.extend({ url: z.string() }),
]);
export type BulkItem = z.infer<typeof bulkItem>;

const history = z
  .array(
    z.strictObject({
      url: z.string().nullable().describe(HIDDEN),
      rules: rules.nullable(),
      forwardPath: z.boolean().nullable(),
      expiredUrl: z.string().optional().describe('Where it led after its end, if anywhere.'),
      replacedAt: time.describe('When the link stopped leading there.'),
      withdrawn: z
        .literal(true)
        .optional()
        .describe('The entry is withdrawn, so only the admin sees where it led.'),
    }),
  )
  .describe('Where the link led before, newest first.');
export type HistoryView = z.infer<typeof history>;

export const managedLink = ownerView.extend({ history });
export type ManagedLink = z.infer<typeof managedLink>;

export const peek = ownerView
  .pick({
    code: true,
    shortUrl: true,
    createdAt: true,
    expiresAt: true,
    maxClicks: true,
    passwordProtected: true,
    forwardQuery: true,
    forwardPath: true,
    domain: true,
    locked: true,
    state: true,
  })
  .extend({
    originalUrl: z.string().nullable().describe(`The destination. ${HIDDEN}`),
    currentDestination: z.string().nullable().describe(`Where this request would be sent. ${HIDDEN}`),
    card: ownerView.shape.card,
    expiredUrl: z.string().nullable().describe(`Where it leads after its end, if anywhere. ${HIDDEN}`),
    clicks: z.int().nullable().describe(HIDDEN),
    uniqueVisitors: z.int().nullable().describe(HIDDEN),
    rules: rules.nullable(),
    matchedRule: z.int().nullable().describe('The index of the rule that decides this request, if one does.'),
    conditions: z
      .array(z.record(z.string(), z.boolean()))
      .nullable()
      .describe(`For each rule, its conditions by name and whether each holds for this request. ${HIDDEN}`),
    history: history.nullable(),
    earlierLinkEndedAt: time
      .nullable()
      .describe('When a deleted or expired link that had visitors last held this code, if one did.'),
  });
export type Peek = z.infer<typeof peek>;

export const releasedLink = ownerView.pick({ code: true, originalUrl: true });
export type ReleasedLink = z.infer<typeof releasedLink>;

export const deletedLink = ownerView.pick({ code: true }).extend({
  trashId: z.string().optional().describe('Its id in the trash. Without one, the delete is final.'),
  notice: z.string().optional().describe('Why the trash had no room for it.'),
});
export type DeletedLink = z.infer<typeof deletedLink>;

export const batchOutcome = z.discriminatedUnion('success', [
  ownerView
    .pick({ code: true, domain: true })
    .extend({ success: z.literal(true), ...deletedLink.omit({ code: true }).shape }),
  refusedItem.extend({ code: z.string(), domain: z.string().nullable() }),
]);
export type BatchOutcome = z.infer<typeof batchOutcome>;

export const tagCount = z.strictObject({
  tag: z.string(),
  links: z.int().describe('How many links have it, or had.'),
});
export type TagCount = z.infer<typeof tagCount>;
