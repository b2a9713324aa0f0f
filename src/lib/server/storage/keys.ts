import { foldCode } from '$lib/domain/urls/code';

/** What a link keeps beside its record. All of it is deleted, and expires, with the record. */
const LINK_PARTS = {
  statistics: 'n',
  history: 'h',
  referrers: 'r',
  countries: 'g',
  campaigns: 'm',
  destinations: 'u',
} as const;
/** The visitors of even and of odd days. They are deleted with the record, but expire much sooner. */
const VISITOR_PARTS = { evenVisitors: 'v0', oddVisitors: 'v1' } as const;
const LETTERS = { record: 'l', ...LINK_PARTS, ...VISITOR_PARTS };
export type LinkPart = keyof typeof LETTERS;

export interface Keys {
  link(code: string): string;
  part(part: LinkPart, code: string): string;
  /** As `part`, and cheaper for several parts of one link. */
  of(code: string): (part: LinkPart) => string;
  parts(code: string): string[];
  visitorParts(code: string): string[];
  /** `day` is days since 1970. */
  salt(day: number): string;
  /** Marks the code of a locked or banned link as taken for good. It outlives the link. */
  tombstone(code: string): string;
  /** Every link, by age. */
  index: string;
  /** The entries of the index that Redis's TTLs will orphan, by when. */
  expiring: string;
  /** The index entries of links with clicks, by their clicks; and the sum of those. */
  ranking: string;
  rankingSum: string;
  /** The codes that are gone and have a tombstone. */
  retired: string;
  /** The links that may be trending, by score. */
  trending: string;
  /** The blocked domains. */
  blocks: string;
  /** The pub/sub channel that names each domain that was blocked or let go. */
  blockChanges: string;
  /** The reported links, by their first report. */
  reportQueue: string;
  /** The reports of one entry of the queue, in the queue's slot. */
  reports(entry: string): string;
  rate(kind: string): string;
  /** When one of the admin's sessions ends. */
  session(id: string): string;
  /** The answer to a request that may be sent again. */
  repeat(id: string): string;
  /** The last slice of clicks that one process wrote to the slot with this tag. */
  flushMark(slotTag: string, writer: string): string;
  /** How the automatic backups stand, and the process that is writing one. */
  backups: string;
  backupLease: string;
  /** Leads a script to the slot with this tag, and holds nothing. */
  probe(slotTag: string): string;
  format: string;
  /** The pub/sub channel that names each changed link. */
  changes: string;
}

/**
 * The hash tag is the code without case, so a link's keys, and those of `Menu` and `menu`, share a
 * cluster slot. The exact spelling follows only where it differs.
 */
function tagged(code: string): string {
  const folded = foldCode(code);
  return folded === code ? `{${code}}` : `{${folded}}${code}`;
}

export function createKeys(prefix: string): Keys {
  return {
    link: (code) => `${prefix}:l:${tagged(code)}`,
    part: (part, code) => `${prefix}:${LETTERS[part]}:${tagged(code)}`,
    parts: (code) => Object.values(LINK_PARTS).map((letter) => `${prefix}:${letter}:${tagged(code)}`),
    of(code) {
      const tag = tagged(code);
      return (part) => `${prefix}:${LETTERS[part]}:${tag}`;
    },
    visitorParts: (code) =>
      Object.values(VISITOR_PARTS).map((letter) => `${prefix}:${letter}:${tagged(code)}`),
    salt: (day) => `${prefix}:salt:${day}`,
    tombstone: (code) => `${prefix}:t:${tagged(code)}`,
    index: `${prefix}:index`,
    expiring: `${prefix}:expiring`,
    ranking: `${prefix}:{popular}`,
    rankingSum: `${prefix}:{popular}sum`,
    retired: `${prefix}:retired`,
    trending: `${prefix}:trending`,
    blocks: `${prefix}:blocks`,
    blockChanges: `${prefix}:block-changes`,
    reportQueue: `${prefix}:reports:{queue}`,
    reports: (entry) => `${prefix}:reports:{queue}${entry}`,
    rate: (kind) => `${prefix}:rate:${kind}`,
    session: (id) => `${prefix}:session:${id}`,
    repeat: (id) => `${prefix}:repeat:${id}`,
    flushMark: (slotTag, writer) => `${prefix}:flush:{${slotTag}}${writer}`,
    backups: `${prefix}:backups`,
    backupLease: `${prefix}:backup-lease`,
    probe: (slotTag) => `${prefix}:probe:{${slotTag}}`,
    format: `${prefix}:format`,
    changes: `${prefix}:changes`,
  };
}
