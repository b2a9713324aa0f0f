import { z } from 'zod';
import { epochMs, line } from '../fields';
import { phrase } from '../languages/wording';
import { formatCount, LIMITS } from '../limits';
import { ownerView } from '../links/responses';
import { parseBlockedDomain } from '../urls/hosts/blocked-hosts';
import { isRef } from '../urls/ref';
import { REPORT_REASONS } from './report-reasons';

const time = z.iso.datetime();
const reason = z.enum(REPORT_REASONS).describe('What is wrong with the link.');
const blockNote = line('note', 0, LIMITS.blockNoteLength);
const reportNote = z
  .string()
  .max(LIMITS.reportNoteLength, {
    error: phrase('note must have at most {max} characters.', { max: LIMITS.reportNoteLength }),
  })
  .refine((text) => !/[^\P{Cc}\n\r\t]/u.test(text), {
    error: phrase('note cannot contain a control character.'),
  });

function isBlockable(domain: string): boolean {
  const parsed = parseBlockedDomain(domain);
  return parsed.ok && parsed.value === domain;
}

/** A block as it is stored and backed up. */
export const block = z.strictObject({
  domain: z.string().refine(isBlockable, { error: 'domain must be spelt as in a URL, with no final dot.' }),
  note: blockNote.nullable(),
  createdAt: epochMs,
});
export type Block = z.infer<typeof block>;

/** A report as it is stored and backed up. It says nothing of who made it. */
export const report = z.strictObject({
  id: z.string().min(1).max(32),
  /** The link's ref. */
  code: z.string().refine(isRef, { error: 'code is not a link’s code.' }),
  /** The identity of the link, so that a later link with the same code starts clean. */
  linkId: z.string().regex(/^[^:]{1,32}$/),
  reason,
  note: reportNote.nullable(),
  createdAt: epochMs,
});
export type Report = z.infer<typeof report>;

export const reportRequest = z.strictObject({
  reason,
  note: reportNote.nullish().describe('Anything that helps the operator to judge it.'),
});

export const blockRequest = z.strictObject({
  domain: z
    .string()
    .max(LIMITS.urlLength, { error: `domain must have at most ${formatCount(LIMITS.urlLength)} characters.` })
    .describe('A domain, an IP address, or a URL whose host is meant.'),
  note: blockNote.nullish().describe('Why it is blocked. Only the admin sees it.'),
});

export const reportsQuery = z.strictObject({
  cursor: z
    .string()
    .regex(/^\d{1,15}:.+$/, { error: 'cursor must be the nextCursor of the page before.' })
    .optional()
    .describe('The nextCursor of the page before.'),
});

export const blockView = z.strictObject({
  domain: z.string().describe('As a URL spells it: in lower case and Punycode.'),
  note: z.string().nullable().describe('Why it is blocked.'),
  createdAt: time.describe('When it was blocked.'),
});
export type BlockView = z.infer<typeof blockView>;

export const liftedBlock = blockView.pick({ domain: true });

export const reportReceipt = ownerView.pick({ code: true });

const reportedLink = z.strictObject({
  linkId: z.string().describe('Tells this link from an earlier or later one with the same code.'),
  link: ownerView,
  reports: z
    .array(z.strictObject({ reason, note: z.string().nullable(), createdAt: time }))
    .describe(`Its first ${LIMITS.reportsPerLink} reports, oldest first.`),
});
export type ReportedLink = z.infer<typeof reportedLink>;

export const reportQueue = z.strictObject({
  links: z.array(reportedLink).describe('The link that has waited longest comes first.'),
  total: z.int().describe('The reported links on all pages.'),
  nextCursor: z.string().nullable().describe('Null on the last page.'),
});
