import { readFileSync } from 'node:fs';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { tagsIn } from '$lib/domain/links/tags';
import { optionsWith } from '$lib/domain/links/option-columns';
import { INPUT_TYPES, type InputType, type OptionFlag } from '$lib/domain/links/option-row';
import { fromWallClock, isoTime, spanSeconds } from '$lib/domain/time';
import { causeOf } from './errors';

/** A request's fields, named as the API names them. */
export type Fields = Record<string, unknown>;

interface Flag extends OptionFlag {
  field: string;
  parse?: (text: string, previous: unknown) => unknown;
  only?: 'shorten' | 'edit';
}

export function count(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

function duration(text: string): number {
  const seconds = spanSeconds(text);
  if (seconds === null) throw new InvalidArgumentError('Give seconds, or a span such as 30m, 12h, 7d or 2w.');
  return seconds;
}

/** Parses a flag's time. A time without an offset is read on this machine's clock, and a date alone means its start. */
export function time(text: string): string {
  const [, date, clock = '00:00', seconds = ':00', offset] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$/.exec(text) ?? [];
  if (offset) return `${date}T${clock}${seconds}${offset}`;
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const ms = fromWallClock(`${date}T${clock}${seconds.slice(0, 3)}`, zone);
  if (ms !== null) return isoTime(ms);
  throw new InvalidArgumentError('Give a time such as 2030-01-31, 2030-01-31T18:00 or 2030-01-31T18:00Z.');
}

function fileText(path: string): string {
  try {
    return readFileSync(path, 'utf8').replace(/^\ufeff/, '');
  } catch (error) {
    throw new InvalidArgumentError(`Cannot read it: ${causeOf(error)}.`);
  }
}

function json(text: string): unknown {
  const source = /^\s*[[{]/.test(text) ? text : fileText(text);
  try {
    return JSON.parse(source);
  } catch (error) {
    throw new InvalidArgumentError(`It is not JSON: ${causeOf(error)}.`);
  }
}

export function tags(text: string, previous: unknown): unknown[] {
  return [...(Array.isArray(previous) ? previous : []), ...tagsIn(text)];
}

function firstLine(path: string): string {
  return fileText(path).split(/\r?\n/, 1)[0] ?? '';
}

function utm(name: string, help: string): Flag {
  return { field: `utm_${name}`, flag: `--utm-${name} <text>`, help, only: 'shorten' };
}

/** An argument of any other type is sent as it was typed. */
const PARSERS: Partial<Record<InputType, Flag['parse']>> = {
  time,
  count,
  tags,
  rules: json,
  card: json,
  status: count,
};

const OPTION_FLAGS = optionsWith('api', 'input', 'flags')
  .sort((a, b) => INPUT_TYPES.indexOf(a.input) - INPUT_TYPES.indexOf(b.input))
  .flatMap(({ api, input, flags, editOnly }) =>
    flags.map((flag): Flag => ({
      ...flag,
      field: api,
      parse: flag.fromFile ? firstLine : PARSERS[input],
      only: editOnly && 'edit',
    })),
  );

// prettier-ignore
const FLAGS: Flag[] = [
  { field: 'customAlias', flag: '-a, --alias <code>', help: 'the code, in place of a random one', only: 'shorten' },
  { field: 'url', flag: '--url <url>', help: 'the new destination', only: 'edit' },
  { field: 'ttl_seconds', flag: '--ttl <span>', help: 'lifetime: 90, 30m, 12h, 7d or 2w', parse: duration, conflicts: 'expires' },
  ...OPTION_FLAGS,
  utm('source', 'UTM tag; needs medium and campaign too'),
  utm('medium', 'UTM tag'),
  utm('campaign', 'UTM tag'),
  utm('term', 'optional UTM tag'),
  utm('content', 'optional UTM tag'),
];

/** Gives `shorten`, `edit` or `change` its flags. Returns the function that reads them as a request's fields. */
export function addLinkFlags(command: Command): () => Fields {
  const kind = command.name() === 'shorten' ? 'shorten' : 'edit';
  // To `change`, --domain is a filter.
  const isTaken = (flag: string): boolean => command.options.some(({ flags }) => flags === flag);
  const own = FLAGS.filter(({ only = kind, flag }) => only === kind && !isTaken(flag));
  const added = own.map(({ field, flag, help, parse, undo, value, conflicts }) => {
    const option = new Option(flag, help).conflicts(conflicts ?? []);
    command.addOption(parse ? option.argParser(parse) : option);
    if (undo && kind === 'edit') command.option(`--no-${option.name()}`, undo);
    return { field, value, name: option.attributeName() };
  });
  return () =>
    Object.fromEntries(
      added.flatMap(({ field, value, name }) => {
        const given: unknown = command.getOptionValue(name);
        return given === undefined ? [] : [[field, value ?? (given === false ? null : given)]];
      }),
    );
}

/** A message of the API, with flags in place of the fields that it names. */
export function inFlagWords(message: string, fieldAtFault: string | undefined): string {
  const flagOf = (name: string): string | undefined =>
    FLAGS.find(({ field }) => field === name)?.flag.match(/--[\w-]+/)?.[0];
  const text = message.replace(/(?<=^|\s)[a-z]+_[a-z]+\b/g, (name) => flagOf(name) ?? name);
  const field = fieldAtFault?.replace(/^set\./, '').replace(/[.[].*/, '');
  const flag = field && field !== 'url' ? flagOf(field) : undefined;
  return flag && !text.includes(flag) ? `${flag}: ${text}` : text;
}
