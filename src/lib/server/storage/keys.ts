import { foldCode } from '$lib/domain/urls/code';

/** What a link keeps beside its record. All of it is deleted, and expires, with the record. */
const LINK_PARTS = {
  statistics: 'n',
  pending: 'p',
  history: 'h',
  // Format 1 wrote these, and they are still read.
  referrers: 'r',
  countries: 'g',
  campaigns: 'm',
  destinations: 'u',
} as const;
/** The visitors of its latest days. They are deleted with the record, but expire much sooner. */
const VISITOR_PARTS = { visitors: 'v' } as const;
const LETTERS = { record: 'l', ...LINK_PARTS, ...VISITOR_PARTS };
export type LinkPart = keyof typeof LETTERS;

/** The lists of all links, or of one workspace's. */
interface ListKeys {
  /** The links, by age. */
  index: string;
  /** Their index entries, each after one of its tags. */
  tags: string;
  /** The index entries of those with clicks, by their clicks; and the sum of those. */
  ranking: string;
  rankingSum: string;
  /** The index entries of those that a check has found broken. */
  broken: string;
}

export interface Keys extends ListKeys {
  link(ref: string): string;
  part(part: LinkPart, ref: string): string;
  /** As `part`, and cheaper for several parts of one link. */
  of(ref: string): (part: LinkPart) => string;
  parts(ref: string): string[];
  visitorParts(ref: string): string[];
  /** `day` is days since 1970, in that zone. */
  salt(day: number, zone: string): string;
  /** Batches of refs that have pending clicks, by when they are to be merged. */
  unmerged: string;
  /** The flushes that are under way. */
  journals: string;
  /** Marks the code of a locked or banned link as taken for good. It outlives the link. */
  tombstone(ref: string): string;
  /** The code of the chosen alias that this ref is a spelling of, unless that alias is in lower case. */
  spelling(ref: string): string;
  /** The record, the tombstone, the spelling, and the record of the lower-case form if that is another. */
  holders(ref: string): string[];
  /** What links could be mistaken for, each with the ref of such a link. */
  lookAlikes: string;
  /** The refs whose code has a slash. */
  nested: string;
  /** When links that had visitors ended, by ref without case. */
  ended: string;
  /** The entries of `ended`, and the reservations, that may be dropped, in the order in which they are. */
  endedQueue: string;
  reservedQueue: string;
  /** The domains' settings, and the pub/sub channel that names each one that changed. */
  domains: string;
  domainChanges: string;
  /** A domain's logo, in the slot of the domains' settings. */
  logo(host: string): string;
  /** The part of the index that is on a domain with its own links. */
  domainIndex(host: string): string;

  /** The entries of the index that Redis's TTLs will orphan, by when. */
  expiring: string;

  /** The workspace and tags of those entries, which their records will no longer tell. */
  expiringFields: string;
  lists(workspace: string | null): ListKeys;
  /** The workspace for which a code is kept, in any case, once its link is gone. */
  reservation(ref: string): string;
  /** The workspaces with their keys and members, and the pub/sub channel that names each one that changed. */
  workspaces: string;
  workspaceChanges: string;
  /** Groups, e-mail addresses and guarded secrets, each with a workspace that names it. */
  members: string;
  /** When each key of a workspace was last used. */
  keyUses(workspace: string): string;
  activity(workspace: string): string;
  /** The changes of many links that a workspace, or with null the admin, has made; and one's edits. */
  changeList(workspace: string | null): string;
  changeEdits(id: string): string;
  /** A check of destinations, and the links that it is about; the latest ones of a workspace or of the admin. */
  check(id: string): string;
  checkRefs(id: string): string;
  checkList(workspace: string | null): string;
  /** The unfinished checks and the workspaces' weekly ones, by when they are due; and the process that runs them. */
  checkQueue: string;
  checkLease: string;
  /** The codes that a workspace's imports skipped, or with null those of every trusted import. */
  missing(workspace: string | null): string;
  /** The codes that are gone and have a tombstone or a reservation. */
  retired: string;
  /** The entries of the trash by id, and their ids by workspace and age. */
  trash: string;
  trashIndex: string;
  /** The keys that a link has while it is in the trash. They are in the link's own slot. */
  inTrash(id: string): Keys;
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
  /** The webhooks, and the pub/sub channel that names each one that changed. All their keys share a slot. */
  webhooks: string;
  webhookChanges: string;
  /** Their ids, by when each has something to send. */
  webhooksDue: string;
  webhook(id: string): Record<'queue' | 'retries' | 'state' | 'clicks' | 'log', string>;
  /** Up to when expiries have been told to the webhooks, and a mark that some process is telling more. */
  expiryCursor: string;
  expiryTurn: string;
  rate(kind: string): string;
  /** What a browser's cookie stands for. */
  session(id: string): string;
  /** The answer to a request that may be sent again. */
  repeat(id: string): string;
  /** The last batch of clicks that one process wrote to the slot with this tag. */
  flushMark(slotTag: string, writer: string): string;
  /** How the automatic backups stand, and the process that is writing one. */
  backups: string;
  backupLease: string;
  /** A counter that is also kept in a file, so that a Redis which has lost writes is noticed. */
  checkpoint: string;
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
function tagged(ref: string, folded = foldCode(ref)): string {
  return folded === ref ? `{${withoutBraces(ref)}}` : `{${withoutBraces(folded)}}${ref}`;
}

/** Replaces a closing brace, which would end the hash tag, with a tab, which no code contains. */
function withoutBraces(ref: string): string {
  return ref.includes('}') ? ref.replaceAll('}', '\t') : ref;
}

/** The record and all that goes with it when the link is deleted. */
export function ownKeys(keys: Keys, ref: string): string[] {
  return [keys.link(ref), ...keys.parts(ref), ...keys.visitorParts(ref)];
}

export function createKeys(prefix: string): Keys {
  const all = {
    index: `${prefix}:index`,
    tags: `${prefix}:tags`,
    ranking: `${prefix}:{popular}`,
    rankingSum: `${prefix}:{popular}sum`,
    broken: `${prefix}:broken`,
  };
  const of = (workspace: string, name: string): string => `${prefix}:workspace:{${workspace}}${name}`;
  return {
    ...all,
    lists: (id) =>
      id === null
        ? all
        : {
            index: of(id, 'index'),
            tags: of(id, 'tags'),
            ranking: of(id, 'popular'),
            rankingSum: of(id, 'sum'),
            broken: of(id, 'broken'),
          },
    reservation: (ref) => `${prefix}:k:${tagged(foldCode(ref))}`,
    workspaces: `${prefix}:workspaces`,
    workspaceChanges: `${prefix}:workspace-changes`,
    members: `${prefix}:members`,
    keyUses: (id) => of(id, 'uses'),
    activity: (id) => of(id, 'activity'),
    changeList: (id) => (id === null ? `${prefix}:change-list` : of(id, 'change-list')),
    changeEdits: (id) => `${prefix}:change:${id}`,
    check: (id) => `${prefix}:check:${id}`,
    checkRefs: (id) => `${prefix}:check-refs:${id}`,
    checkList: (id) => (id === null ? `${prefix}:check-list` : of(id, 'check-list')),
    checkQueue: `${prefix}:check-queue`,
    checkLease: `${prefix}:check-lease`,
    missing: (id) => (id === null ? `${prefix}:missing` : of(id, 'missing')),
    expiringFields: `${prefix}:expiring-filings`,
    link: (ref) => `${prefix}:l:${tagged(ref)}`,
    part: (part, ref) => `${prefix}:${LETTERS[part]}:${tagged(ref)}`,
    parts: (ref) => Object.values(LINK_PARTS).map((letter) => `${prefix}:${letter}:${tagged(ref)}`),
    of(ref) {
      const tag = tagged(ref);
      return (part) => `${prefix}:${LETTERS[part]}:${tag}`;
    },
    visitorParts: (ref) => Object.values(VISITOR_PARTS).map((letter) => `${prefix}:${letter}:${tagged(ref)}`),
    salt: (day, zone) => `${prefix}:salt:${day}:${zone}`,
    unmerged: `${prefix}:unfolded`,
    journals: `${prefix}:journals`,
    tombstone: (ref) => `${prefix}:t:${tagged(ref)}`,
    spelling: (ref) => `${prefix}:a:${tagged(foldCode(ref))}`,
    holders(ref) {
      const folded = foldCode(ref);
      const [exact, lowerCase] = [tagged(ref, folded), tagged(folded, folded)];
      const holders = [`${prefix}:l:${exact}`, `${prefix}:t:${exact}`, `${prefix}:a:${lowerCase}`];
      if (folded !== ref) holders.push(`${prefix}:l:${lowerCase}`);
      return holders;
    },
    lookAlikes: `${prefix}:look-alikes`,
    nested: `${prefix}:nested`,
    ended: `${prefix}:ended`,
    endedQueue: `${prefix}:ended-queue`,
    reservedQueue: `${prefix}:reserved-queue`,
    domains: `${prefix}:domains`,
    domainChanges: `${prefix}:domain-changes`,
    logo: (host) => `${prefix}:logo:{${prefix}:domains}${host}`,
    domainIndex: (host) => `${prefix}:index:${host}`,

    expiring: `${prefix}:expiring`,

    retired: `${prefix}:retired`,
    trash: `${prefix}:{trash}`,
    trashIndex: `${prefix}:{trash}index`,
    inTrash: (id) => createKeys(`${prefix}:d:${id}`),
    trending: `${prefix}:trending`,
    blocks: `${prefix}:blocks`,
    blockChanges: `${prefix}:block-changes`,
    reportQueue: `${prefix}:reports:{queue}`,
    reports: (entry) => `${prefix}:reports:{queue}${entry}`,
    webhooks: `${prefix}:{webhooks}`,
    webhookChanges: `${prefix}:webhook-changes`,
    webhooksDue: `${prefix}:{webhooks}due`,
    webhook(id) {
      const own = (name: string): string => `${prefix}:{webhooks}${name}:${id}`;
      return {
        queue: own('queue'),
        retries: own('retries'),
        state: own('state'),
        clicks: own('clicks'),
        log: own('log'),
      };
    },
    expiryCursor: `${prefix}:{webhooks}expiry-cursor`,
    expiryTurn: `${prefix}:{webhooks}expiry-turn`,
    rate: (kind) => `${prefix}:rate:${kind}`,
    session: (id) => `${prefix}:session:${id}`,
    repeat: (id) => `${prefix}:repeat:${id}`,
    flushMark: (slotTag, writer) => `${prefix}:flush:{${slotTag}}${writer}`,
    backups: `${prefix}:backups`,
    backupLease: `${prefix}:backup-lease`,
    checkpoint: `${prefix}:checkpoint`,
    probe: (slotTag) => `${prefix}:probe:{${slotTag}}`,
    format: `${prefix}:format`,
    changes: `${prefix}:changes`,
  };
}
