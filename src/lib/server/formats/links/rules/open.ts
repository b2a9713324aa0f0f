import { failure, success, type Result } from '$lib/domain/result';
import { BrokenFile } from '../../text/directives';
import type { Line } from '../../text/lines';
import type { Text } from '../../text/text';
import type { Source } from '../formats';
import { readApache } from './apache';
import { readCaddy } from './caddy';
import { readFirebase } from './json';
import { readNginx } from './nginx';
import { resolveRules } from './resolve';
import type { ReadRules } from './rule';

interface RuleFile {
  name: string;
  /** What only this format has near its start. */
  sign: RegExp;
  open(text: Text, notes: string[]): ReadRules | Promise<ReadRules>;
}

const NGINX: RuleFile = {
  name: 'nginx',
  sign: /^[ \t]*((server|http)\s*\{[^]{0,999}?;|map[ \t]+"?\$\S+[ \t]+\$\w+\s*\{|location[ \t]+[=~^/][^\r\n{]{0,999}\s*\{|rewrite[ \t]+["']?[\^/][^\r\n;]{0,9999};)/m,
  open: readNginx,
};

const RULE_FILES: RuleFile[] = [
  {
    name: 'firebase',
    sign: /^(?=[^]*?"(hosting"\s*:\s*[[{]|type"\s*:\s*30\d\b))(?=[^]*?"redirects"\s*:\s*\[)/,
    open: readFirebase,
  },
  {
    name: 'netlify-toml',
    sign: /^[ \t]*(\[\[? *redirects *\]|redirects *= *\[)/m,
    open: async (text) => (await import('./netlify-toml')).readNetlifyToml(text),
  },
  {
    name: 'apache',
    sign: /^[ \t]*(Rewrite(Engine[ \t]+o(n|ff)\b|(Rule|Cond)[ \t]+["^%!(.])|RedirectMatch[ \t]|Redirect(Permanent|Temp)?[ \t]+(\w+[ \t]+)?"?\/)/im,
    open: readApache,
  },
  { name: 'caddy', sign: /^[ \t]*redir[ \t]+["`]?([/@*]|https?:)/m, open: readCaddy },
  NGINX,
];

/** A line of a file that a map of nginx includes. */
const MAP_ENTRY = /^\s*(["']?[/~][^\s;]*|"[^"]*"|default)\s+("[^"]*"|[^\s;]+)\s*;\s*(#.*)?$/;

/**
 * Opens a host's or a web server's configuration, or gives null for any other file. It goes through the whole file
 * first, so that a broken one imports nothing.
 */
export async function openRules(
  text: Text,
  opening: string,
  head: Line[],
  notes: string[],
): Promise<Result<Source> | null> {
  const isMap = head.filter((line) => MAP_ENTRY.test(line.text)).length >= head.length / 2;
  const file = RULE_FILES.find(({ sign }) => sign.test(opening)) ?? (isMap ? NGINX : null);
  if (!file) return null;
  try {
    const read = await file.open(text, notes);
    let count = 0;
    for await (const rules of read()) count += rules.length;
    if (count === 0)
      return failure(
        'invalid_input',
        `The file was read as ${file.name}, and holds no redirects. If it includes a file that does, import that.`,
      );
    if (file.name === 'firebase' && /"hosting"\s*:\s*\[/.test(opening))
      notes.push('The redirects of all sites in the file were read as those of one.');
    return success(resolveRules({ name: file.name }, read));
  } catch (error) {
    if (!(error instanceof BrokenFile)) throw error;
    return failure(
      'invalid_input',
      `The file was read as ${file.name}, and nothing was imported: ${error.message}.`,
    );
  }
}
