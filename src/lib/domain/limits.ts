/** The sizes and counts that Shrink accepts. The manual states each. */
export const LIMITS = {
  urlLength: 8192,
  aliasLength: 200,
  aliasSegments: 8,
  /** A stranger cannot take a code that has more links than this under it, whoever they belong to. */
  linksUnderPrefix: 500,
  /** Of a short link's path as it is sent, with what it forwards. */
  pathLength: 4096,
  /** Of the codes reserved for untrusted workspaces, and of the ended links outside trusted ones. */
  strangersCodes: 100_000,
  /** With this many codes that can never be freed, only members and the admin add more. */
  permanentCodes: 500_000,
  domains: 1000,
  workspacesPerDomain: 100,
  brandNameLength: 40,
  brandLinks: 5,
  brandUrlLength: 500,
  logoBytes: 200 * 1024,
  logoSidePixels: 4096,
  cachedBrandImageBytes: 16 * 1024 * 1024,
  cachedNotices: 500,
  wellKnownBytes: 32 * 1024,
  workspaces: 20_000,
  /** With this many on the server, only the admin and single sign-on make more. */
  anonymousWorkspaces: 10_000,
  nameLength: 100,
  keysPerWorkspace: 100,
  minSecretLength: 10,
  secretLength: 256,
  /** Keys with a given secret or timed signatures, on the whole server; and with how many only the admin adds more. */
  oldSecrets: 500,
  oldSecretsOfOwners: 100,
  /** How far the time in a timed signature may be from now, either way. */
  signatureSeconds: 43_200,
  membersPerWorkspace: 200,
  groupsPerPerson: 200,
  workspacesPerBrowser: 50,
  activityEntries: 1000,
  /** In one workspace's trash. Beyond that, its oldest go for good. */
  trashLinks: 50_000,
  trashPage: 100,
  trashDays: 365,
  batchLinks: 500,
  /** The links of one job, such as a change of many. */
  selectedLinks: 10_000,
  /** How long a change can be undone; how many are kept, of a workspace or of the admin; and their bytes, each and in all. */
  changeDays: 30,
  changes: 100,
  changeBytes: 24 * 1024 * 1024,
  allChangesBytes: 48 * 1024 * 1024,
  /** Of a workspace, or of the admin: the checks that are listed, for how long, and those that may be unfinished. */
  checksListed: 20,
  checkDays: 30,
  openChecks: 3,
  weeklyCheckLinks: 100_000,
  /** For one request of a check; how much of its answer is read; and how many are open at once, to all hosts. */
  checkSeconds: 10,
  checkBytes: 256 * 1024,
  checkRequests: 50,
  checkRedirects: 20,
  /** A host that asks for a longer pause has its other links left as unknown. */
  checkWaitSeconds: 60,
  tagsListed: 1000,
  /** Since its last use. */
  keySessionSeconds: 90 * 86_400,
  /** From leaving for the provider to coming back, and for each call to it. */
  signInSeconds: 600,
  providerSeconds: 5,
  /** A trusted workspace's key or member may call this many times as often as an address. */
  keyRateFactor: 30,
  /** What one address without a trusted key may add to Redis in an hour, before the RATE_LIMITS factor. */
  strangerBytesPerHour: 20 * 1024 * 1024,
  /** Above this share of Redis's `maxmemory`, strangers add nothing more. */
  strangersMemoryShare: 0.8,
  minTtlSeconds: 60,
  maxTtlSeconds: 31_536_000,
  maxClicks: 1_000_000_000,
  minPasswordLength: 4,
  passwordLength: 128,
  titleLength: 200,
  cardDescriptionLength: 300,
  cardImageLength: 2048,
  /** In one archive, or on one sheet. */
  qrCodes: 1000,
  tags: 20,
  tagLength: 50,
  utmLength: 200,
  bulkUrls: 50,
  /** Of a list in the form, blank ones included. */
  pastedLines: 1000,
  batchCodes: 50,
  linksPerPage: 1000,
  /** In the small chart of a list's row. */
  recentDays: 14,
  /** Of a link's all-time lists, of its lists for one day and for one month, and of those in an answer about a period. */
  listEntries: 1000,
  dayListEntries: 100,
  monthListEntries: 200,
  periodListEntries: 250,
  /** Of the names in a list: for one day, for a month's earlier days, for an older month, for all time, and in one flush. */
  dayListBytes: 8 * 1024,
  earlierDaysListBytes: 32 * 1024,
  monthListBytes: 12 * 1024,
  listBytes: 32 * 1024,
  flushListBytes: 16 * 1024,
  /** Lists of destinations and of links may take this many times as much. No visitor writes their names. */
  ownersListFactor: 8,
  topLinks: 100,
  periodDays: 3660,
  /** The links that one answer adds up one by one, as for a tag. */
  summedLinks: 20_000,
  /** For other shorteners' clients: the links that a filter or an order may look at, and those that it lists. */
  scannedLinks: 250_000,
  sortedLinks: 20_000,
  campaignPartLength: 100,
  rules: 20,
  rulesLength: 65_536,
  splitParts: 10,
  splitWeight: 1_000_000,
  conditionItems: 50,
  conditionLength: 200,
  historyEntries: 100,
  /** Open at one time in one process. The RATE_LIMITS factor scales the second. */
  liveStreams: 1000,
  liveStreamsPerClient: 20,
  blocks: 10_000,
  blockNoteLength: 200,
  reportedLinks: 2000,
  reportedLinksPerPage: 20,
  reportsPerLink: 20,
  reportNoteLength: 500,
  trendingLinks: 50,
  trendingSet: 500,
  bodyBytes: 1024 * 1024,
  jsonDepth: 16,
  sessionSeconds: 12 * 3600,
  languageChoiceSeconds: 365 * 86_400,
  /** For how long a form, or a call with an Idempotency-Key, gives the same answer when it is sent again. */
  formRepeatSeconds: 600,
  idempotencySeconds: 24 * 3600,
  idempotencyKeyLength: 255,
  /** Of the query and of the referrer that a gate's form carries. */
  arrivalLength: 16_384,
  savedFileBytes: 20 * 1024 * 1024,
  /** A backup may have any size. */
  importBytes: 256 * 1024 * 1024,
  /** What a workbook needs in memory while it is read. */
  workbookTextBytes: 64 * 1024 * 1024,
  /** Of one link. */
  importedClicks: 10_000_000_000,
  /** What an import shows of its file: rows, characters of a cell, and columns. */
  importSample: 5,
  importSampleLength: 200,
  importColumnsListed: 256,
  /** A YAML file is parsed whole. */
  yamlLength: 256 * 1024,
  yamlAliases: 100,
  skippedRowsListed: 10_000,
  /** The skipped codes that are remembered: for the admin or a trusted workspace, and for any other. */
  missingCodes: 10_000,
  strangersMissingCodes: 100,
  missingUrlLength: 1000,
  /** Of trusted workspaces, at one time in one process. */
  workspaceImports: 4,
  /** How much of a file of redirect rules the others can point at, and through how many. */
  indexedRules: 50_000,
  indexedRulesBytes: 8 * 1024 * 1024,
  ruleChain: 10,
  /** In a web server's configuration: blocks within blocks, and the maps or named matchers that are remembered. */
  ruleBlockDepth: 32,
  ruleNames: 50_000,
  /** An export for a web server is sorted in memory. The characters are those of codes and destinations. */
  siteLinks: 250_000,
  siteCharacters: 50_000_000,
  /** The codes of a YOURLS dump whose bots are taken from their totals. */
  dumpCodesWithBots: 500_000,
  /** On the whole server; and of one workspace, or of the admin. */
  webhooks: 1000,
  webhooksPerOwner: 10,
  webhookUrlLength: 2048,
  /** For how long a replaced secret still signs. */
  webhookOverlapSeconds: 86_400,
  /** For one attempt; how much of its answer is read; and how many one process makes to a webhook at once. */
  webhookSeconds: 10,
  webhookAnswerBytes: 256,
  webhookRequests: 4,
  /** What may wait for one webhook, and in one process while Redis is away. */
  webhookQueue: 10_000,
  webhookQueueBytes: 16 * 1024 * 1024,
  webhookHeldEvents: 1000,
  /** The attempts in a webhook's log, how long it outlasts the latest, and the largest message that it keeps. */
  webhookLog: 50,
  webhookLogSeconds: 7 * 86_400,
  webhookKeptBytes: 128 * 1024,
  /** What one `links.clicked` sums up. */
  webhookClickSeconds: 10,
  webhookClickedLinks: 10_000,
} as const;

/** Calls per client and minute, before the RATE_LIMITS factor. */
export const RATES = {
  create: 20,
  bulk: 5,
  stats: 60,
  unshorten: 30,
  api: 100,
  qr: 600,
  proceed: 600,
  report: 3,
  workspace: 3,
  webhook: 30,
  signIn: 20,
  wrongPassword: 10,
  wrongToken: 10,
  wrongSecret: 10,
} as const;
export type RateKind = keyof typeof RATES;

/** A number as the messages and pages write it: 8,192. */
export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

/** A number with its noun: 1 link, 8,192 links. */
export function formatAmount(count: number, one: string, several = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : several}`;
}
