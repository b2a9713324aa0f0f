import { readFileSync } from 'node:fs';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { fromWallClock, isoTime, spanSeconds } from '$lib/domain/time';
import { causeOf } from './errors';

/** A request's fields, named as the API names them. */
export type Fields = Record<string, unknown>;

interface Flag {
  field: string;
  flag: string;
  help: string;
  parse?: (text: string, previous: unknown) => unknown;
  /** The help of the `--no-` form, which only `edit` has. */
  undo?: string;
  only?: 'shorten' | 'edit';
  /** Set by a flag that takes no value. */
  value?: boolean;
  conflicts?: string;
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

/** A time without an offset is read on this machine's clock, and a date alone means its start. */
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

function rules(text: string): unknown {
  const json = text.trimStart().startsWith('[') ? text : fileText(text);
  try {
    return JSON.parse(json);
  } catch (error) {
    throw new InvalidArgumentError(`It is not JSON: ${causeOf(error)}.`);
  }
}

function tags(text: string, previous: unknown): unknown[] {
  return [
    ...(Array.isArray(previous) ? previous : []),
    ...text.split(',').flatMap((tag) => tag.trim() || []),
  ];
}

function firstLine(path: string): string {
  return fileText(path).split(/\r?\n/, 1)[0] ?? '';
}

function utm(name: string, help: string): Flag {
  return { field: `utm_${name}`, flag: `--utm-${name} <text>`, help, only: 'shorten' };
}

// prettier-ignore
const FLAGS: Flag[] = [
  { field: 'customAlias', flag: '-a, --alias <code>', help: 'the code, in place of a random one', only: 'shorten' },
  { field: 'url', flag: '--url <url>', help: 'the new destination', only: 'edit' },
  { field: 'ttl_seconds', flag: '--ttl <span>', help: 'lifetime: 90, 30m, 12h, 7d or 2w', parse: duration, conflicts: 'expires' },
  { field: 'expires_at', flag: '--expires <time>', help: 'when the link stops', parse: time, undo: 'never stop' },
  { field: 'starts_at', flag: '--starts <time>', help: 'when the link starts', parse: time, undo: 'start now' },
  { field: 'max_clicks', flag: '--max-clicks <count>', help: 'stop after so many clicks', parse: count, undo: 'remove the limit' },
  { field: 'password', flag: '--password <text>', help: 'ask visitors for a password', undo: 'remove the password' },
  { field: 'password', flag: '--password-file <file>', help: 'the same, from a file’s first line', parse: firstLine, conflicts: 'password' },
  { field: 'title', flag: '--title <text>', help: 'a name for the link', undo: 'remove the title' },
  { field: 'tags', flag: '--tags <list>', help: 'labels, separated by commas', parse: tags, undo: 'remove the tags' },
  { field: 'rules', flag: '--rules <file>', help: 'rules as a JSON file, or the JSON itself', parse: rules, undo: 'remove the rules' },
  { field: 'domain', flag: '--domain <host>', help: 'one of the server’s domains', undo: 'use the main domain' },
  { field: 'redirect_status', flag: '--redirect-status <status>', help: '301, 302, 307 or 308', parse: count },
  { field: 'private_stats', flag: '--private-stats', help: 'statistics need a token', undo: 'statistics are public' },
  { field: 'force_preview', flag: '--force-preview', help: 'visitors see the preview first', undo: 'redirect at once' },
  { field: 'forward_query', flag: '--forward-query', help: 'pass the visitor’s query on', undo: 'drop the visitor’s query' },
  { field: 'forward_path', flag: '--forward-path', help: 'pass what follows the code on, or put it at {path}', undo: 'take no path' },
  { field: 'listed', flag: '--listed', help: 'may appear in trending', undo: 'keep out of trending' },
  { field: 'locked', flag: '--lock', help: 'fix where the link leads, for good' },
  { field: 'enabled', flag: '--disable', help: 'switch the link off', only: 'edit', value: false, conflicts: 'enable' },
  { field: 'enabled', flag: '--enable', help: 'switch it on again', only: 'edit' },
  utm('source', 'UTM tag; needs medium and campaign too'),
  utm('medium', 'UTM tag'),
  utm('campaign', 'UTM tag'),
  utm('term', 'optional UTM tag'),
  utm('content', 'optional UTM tag'),
];

/** Gives `shorten` or `edit` its flags. Returns the function that reads them as a request's fields. */
export function addLinkFlags(command: Command): () => Fields {
  const own = FLAGS.filter(({ only }) => only === undefined || only === command.name());
  const added = own.map(({ field, flag, help, parse, undo, value, conflicts }) => {
    const option = new Option(flag, help).conflicts(conflicts ?? []);
    command.addOption(parse ? option.argParser(parse) : option);
    if (undo && command.name() === 'edit') command.option(`--no-${option.name()}`, undo);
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
  const field = fieldAtFault?.replace(/[.[].*/, '');
  const flag = field && field !== 'url' ? flagOf(field) : undefined;
  return flag && !text.includes(flag) ? `${flag}: ${text}` : text;
}
