// The table of options, read by column. It brings zod along, so a page's script imports only types from here.
import type { z } from 'zod';
import type { OptionRow } from './option-row';
import { LINK_OPTIONS } from './options';

type Table = typeof LINK_OPTIONS;
export type OptionName = keyof Table;

/** The names of the options whose rows match `Cells`. */
type Having<Cells> = { [Name in OptionName]: Table[Name] extends Cells ? Name : never }[OptionName];

/** The options as a link holds them. Times are milliseconds since 1970. */
export type LinkOptions = {
  -readonly [Name in OptionName]:
    Readonly<z.output<Table[Name]['schema']>> | Extract<Table[Name]['default'], null>;
};

export type Option = OptionRow & { name: OptionName };
export const OPTIONS = Object.entries(LINK_OPTIONS).map(([name, row]) => ({ name, ...row }) as Option);

export type OptionWith<Column extends keyof OptionRow> = Option & Required<Pick<OptionRow, Column>>;

/** The options that fill all of these columns. */
export function optionsWith<Column extends keyof OptionRow>(...columns: Column[]): OptionWith<Column>[] {
  return OPTIONS.filter((option): option is OptionWith<Column> =>
    columns.every((column) => column in option),
  );
}

export const DEFAULT_OPTIONS = Object.fromEntries(
  OPTIONS.map((option) => [option.name, option.default]),
) as Readonly<LinkOptions>;

/** Whether the record and the backup leave this value out. */
export function isDefault(name: string, value: unknown): boolean {
  return Array.isArray(value) ? value.length === 0 : value === DEFAULT_OPTIONS[name as OptionName];
}

export const STORED_SHAPE = Object.fromEntries(OPTIONS.map(({ name, schema }) => [name, schema])) as {
  [Name in OptionName]: Table[Name]['schema'];
};

type Settable = Having<{ api: string }>;
type EditOnly = Extract<Settable, Having<{ editOnly: true }>>;
type RequestShape<Names extends Settable> = { [Name in Names as Table[Name]['api']]: Table[Name]['request'] };

function requestShape<Names extends Settable>(editOnly: true | undefined): RequestShape<Names> {
  const options = optionsWith('api', 'request').filter((option) => option.editOnly === editOnly);
  return Object.fromEntries(options.map(({ api, request }) => [api, request])) as RequestShape<Names>;
}

export const REQUEST_SHAPE = requestShape<Exclude<Settable, EditOnly>>(undefined);
export const EDIT_ONLY_SHAPE = requestShape<EditOnly>(true);

export const VIEWED_OPTIONS = optionsWith('view').map((option) => ({ viewName: option.name, ...option }));

export const VIEW_SHAPE = Object.fromEntries(
  VIEWED_OPTIONS.map(({ viewName, view }) => [viewName, view]),
) as {
  [
    Name in Having<{ view: z.ZodType }> as Table[Name] extends { viewName: infer Other extends string }
      ? Other
      : Name
  ]: Table[Name]['view'];
};

/** An option's value as the API shows it. */
export function viewedValue({ name, toView }: Option, link: LinkOptions): unknown {
  return toView ? toView(link[name] as never) : link[name];
}

export type FormOptionName = Table[Exclude<Settable, Having<{ form: false }>>]['api'];

/** What can conflict in an edit: the destination, and the options with a `conflict`. */
export type Setting = 'url' | Having<{ conflict: object }>;

export const SETTINGS = [
  { name: 'url', api: 'url', label: 'the destination', decidesDestination: true },
  ...optionsWith('api', 'conflict')
    .toSorted((a, b) => a.conflict.position - b.conflict.position)
    .map(({ name, api, conflict, decidesDestination = false }) => ({
      name,
      api,
      label: conflict.label,
      decidesDestination,
    })),
] as { name: Setting; api: string; label: string; decidesDestination: boolean }[];
