import type { RedirectStatus } from '$lib/domain/links/link';
import { optionsWith, type OptionName } from '$lib/domain/links/option-columns';
import type { FileColumn } from '$lib/domain/transfer/columns';
import type { SkippedRow } from '$lib/domain/transfer/import';
import type { OnBytes } from '../text/text';
import { golinkRow, wordpressRow } from './dialects';
import type { DomainTarget, VisitRow } from './types';

/** The names of each field, as `plainName` writes them. Where a file has several, the first one counts. */
const COLUMNS = {
  url: 'longurl destinationurl destination target targeturl longlink originalurl url long redirectto newurl href to link',
  code: 'code shortcode keyword slashtag slug address shortid alias key backhalf',
  /** A path or a whole short URL. */
  shortUrl: 'shorturl shortlink bitlink short oldurl link source from path',
  customUrls: 'customlink customlinks custombitlink custombitlinks',
  domain: 'domain shortdomain',
  createdAt: 'createdat datecreated created creationdate createddate timestamp date',
  clicks:
    'clicks visits visitssummarytotal visitscount visitcount hits engagements totalengagements totalclicks',
  title: 'title description comment notes name',
  tags: 'tags',
  startsAt: 'startsat metavalidsince validsince',
  expiresAt: 'expiresat metavaliduntil validuntil expirein expiration expirytime',
  expiredUrl: 'expiredurl',
  maxClicks: 'maxclicks metamaxvisits maxvisits',
  redirectStatus: 'redirectstatus statuscode',
  forwardPath: 'forwardpath',
  forwardQuery: 'forwardquery',
  permanent: 'permanent',
  status: 'status',
  enabled: 'enabled isenabled active isactive',
  disabled: 'disabled isdisabled inactive',
  deleted: 'deleted isdeleted deletedat',
  secret: 'secretkey secret issecret',
  pattern: 'regex isregex regexp pattern ispattern',
  action: 'type',
  banned: 'banned isbanned blocked',
  password: 'passwordprotected password',
  rules: 'hasrules hasredirectrules',
  has: 'has',
  missing: 'missing',
};

/** The other options that are on or off, each in the column that has its name in the API. */
export const SWITCHES = optionsWith('api').filter(
  ({ name, input }) => input === 'switch' && !(name in COLUMNS),
);

export type Field = keyof typeof COLUMNS | `option:${OptionName}`;

const NAMES = new Map<Field, string[]>([
  ...Object.entries(COLUMNS).map(([field, names]): [Field, string[]] => [field as Field, names.split(' ')]),
  ...SWITCHES.map(({ name, api }): [Field, string[]] => [`option:${name}`, [plainName(api)]]),
]);

/** In any other file, a column of this name may well mean something else. */
const ONLY_IN: Partial<Record<Field, string>> = {
  action: 'wordpress',
  'option:locked': 'shrink-csv',
  'option:listed': 'shrink-csv',
};

/** A field's name in an import's answer. */
export function reportedName(field: Field): string {
  const option = SWITCHES.find(({ name }) => field === `option:${name}`);
  return option?.viewName ?? option?.name ?? field;
}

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
  /** Says what a row means in this format, or why it is skipped. */
  interpret?(raw: RawRow): RawRow | Pick<SkippedRow, 'reason' | 'message'>;
}

/** A recognised file, which can be read again and again. */
export interface Source {
  format: Format;
  /** Absent if the file has no columns to choose from. */
  columns?: FileColumn[];
  /** Whether it was saved where the day comes before the month, for all that its delimiter tells. */
  suggestsDayFirst?: boolean;
  read(onBytes?: OnBytes): AsyncIterable<(RawRow | SkippedRow)[]>;
  readVisits?(onBytes?: OnBytes): AsyncIterable<VisitRow[]>;
}

export const TABLE_FORMATS: Format[] = [
  { name: 'shrink-csv', marks: 'code url passwordprotected', guardsFormulas: true },
  { name: 'shrink-skipped', marks: 'code url skippedbecause', guardsFormulas: true },
  { name: 'polr', marks: 'shorturl longurl isdisabled' },
  { name: 'wordpress', marks: 'source target regex', interpret: wordpressRow },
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
  { name: 'golink', marks: 'short long lastedit', interpret: golinkRow },
  { name: 'kutt', marks: 'address target' },
  { name: 'sink', marks: 'slug url' },
  { name: 'chhoto', marks: 'shortlink longlink' },
  { name: 'lenk.cf', marks: 'shortid url' },
  { name: 'vercel', marks: 'source destination', isRules: true, redirectStatus: 308 },
  { name: 'json' },
];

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
export function plainName(name: string): string {
  return name.toLowerCase().replace(/\([^()]*\)|[^\p{L}\d]/gu, '');
}

/** The columns whose names fit a field, the best first. */
export function placesNamed(names: string[], field: Field): number[] {
  return placesIn(names.map(plainName), field);
}

function placesIn(plain: string[], field: Field): number[] {
  return (NAMES.get(field) ?? []).map((name) => plain.indexOf(name)).filter((place) => place >= 0);
}

/** What the column names alone say of a file. The last of the formats is that of any other file. */
export function recognise(names: string[], formats: Format[]): Layout {
  const plain = names.map(plainName);
  const format =
    formats.find(({ marks }) => marks?.split(' ').every((mark) => plain.includes(mark))) ??
    formats.at(-1) ??
    LIST;
  const places = [...NAMES.keys()].flatMap((field): [Field, number][] => {
    const [place] = placesIn(plain, field);
    return place === undefined || (ONLY_IN[field] ?? format.name) !== format.name ? [] : [[field, place]];
  });
  return { format, places };
}
