import type { RedirectStatus } from '$lib/domain/links/link';
import type { SkippedRow } from '$lib/domain/transfer/import';
import type { OnBytes } from '../text/text';
import type { DomainTarget, VisitRow } from './types';

/** The names of each field, as `plainName` writes them. Where a file has several, the first one counts. */
const COLUMNS = {
  url: 'longurl destinationurl destination target targeturl longlink originalurl url',
  code: 'code shortcode keyword slashtag slug address shortid alias key backhalf',
  /** A path or a whole short URL. */
  shortUrl: 'shorturl shortlink bitlink link source',
  customUrls: 'customlink customlinks custombitlink custombitlinks',
  domain: 'domain shortdomain',
  createdAt: 'createdat datecreated created creationdate createddate timestamp date',
  clicks:
    'clicks visits visitssummarytotal visitscount visitcount hits engagements totalengagements totalclicks',
  title: 'title description comment notes',
  tags: 'tags',
  startsAt: 'startsat metavalidsince validsince',
  expiresAt: 'expiresat metavaliduntil validuntil expirein expiration expirytime',
  maxClicks: 'maxclicks metamaxvisits maxvisits',
  redirectStatus: 'redirectstatus statuscode',
  forwardPath: 'forwardpath',
  forwardQuery: 'forwardquery',
  permanent: 'permanent',
  status: 'status',
  enabled: 'enabled',
  banned: 'banned',
  password: 'passwordprotected password',
  rules: 'hasrules hasredirectrules',
  has: 'has',
  missing: 'missing',
};
type Field = keyof typeof COLUMNS;

/** A row's fields as the file spells them. */
export type RawRow = {
  line: number;
  note?: string;
  setting?: DomainTarget;
  givenRules?: unknown[];
} & Partial<Record<Field, string>>;

export interface Format {
  name: string;
  /** The columns that tell it from the formats after it. */
  marks?: string;
  /** Whether it puts a `'` before a cell that a spreadsheet would run. */
  guardsFormulas?: boolean;
  /** Whether its rows are a host's redirect rules, which a short link cannot always stand in for. */
  isRules?: boolean;
  redirectStatus?: RedirectStatus;
}

/** A recognised file, which can be read again and again. */
export interface Source {
  format: Format;
  /** Whether it was saved where the day comes before the month, for all that its delimiter tells. */
  suggestsDayFirst?: boolean;
  read(onBytes?: OnBytes): AsyncIterable<(RawRow | SkippedRow)[]>;
  readVisits?(onBytes?: OnBytes): AsyncIterable<VisitRow[]>;
}

export const TABLE_FORMATS: Format[] = [
  { name: 'shrink-csv', marks: 'code url passwordprotected', guardsFormulas: true },
  { name: 'shrink-skipped', marks: 'code url skippedbecause', guardsFormulas: true },
  { name: 'shlink', marks: 'shorturl longurl visits' },
  { name: 'shlink-import', marks: 'longurl shortcode' },
  { name: 'yourls', marks: 'keyword url' },
  { name: 'yourls-plugin', marks: 'source target' },
  { name: 'dub', marks: 'shortlink destinationurl', guardsFormulas: true },
  { name: 'dub', marks: 'link url', guardsFormulas: true },
  { name: 'bitly', marks: 'link destinationurl' },
  { name: 'bitly', marks: 'bitlink longurl' },
  { name: 'rebrandly', marks: 'slashtag destination' },
  { name: 'csv' },
];

export const JSON_FORMATS: Format[] = [
  { name: 'shlink-api', marks: 'shortcode longurl' },
  { name: 'kutt', marks: 'address target' },
  { name: 'sink', marks: 'slug url' },
  { name: 'chhoto', marks: 'shortlink longlink' },
  { name: 'lenk.cf', marks: 'shortid url' },
  { name: 'vercel', marks: 'source destination', isRules: true, redirectStatus: 308 },
  { name: 'json' },
];

export const NETLIFY: Format = { name: 'netlify', isRules: true, redirectStatus: 301 };
export const LIST: Format = { name: 'list' };

export interface Layout {
  format: Format;
  /** The place of each field among the names. */
  places: [Field, number][];
}

/**
 * Normalises a column's name. `Long URL`, `long_url` and `longUrl` are one name. A remark in brackets, as in
 * `Created (UTC)`, is dropped.
 */
function plainName(name: string): string {
  return name.toLowerCase().replace(/\([^()]*\)|[^\p{L}\d]/gu, '');
}

/** Recognises a file's layout from its column names. Returns null if no column holds a destination. */
export function recognise(names: string[], formats: Format[]): Layout | null {
  const plain = names.map(plainName);
  const places = Object.entries(COLUMNS).flatMap(([field, known]): [Field, number][] => {
    const name = known.split(' ').find((each) => plain.includes(each));
    return name === undefined ? [] : [[field as Field, plain.indexOf(name)]];
  });
  const format = formats.find(({ marks }) => marks?.split(' ').every((mark) => plain.includes(mark)) ?? true);
  return format && places.some(([field]) => field === 'url') ? { format, places } : null;
}
