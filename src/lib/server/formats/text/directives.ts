// Cuts the configuration files of web servers into directives. It knows their syntax, and none of their meaning.
import { formatCount, LIMITS } from '$lib/domain/limits';
import { readLines, ROW_LENGTH } from './lines';

export interface Directive {
  line: number;
  /** Without their quotes. The end of a block has none. */
  words: string[];
  block?: 'opens' | 'closes';
}

/** Takes one line at a time, and gives the directives that end in it. */
interface Syntax {
  take(text: string, line: number): Directive[];
  unfinishedAt(): number | null;
}

/** Thrown for a file that its own server would not start with. */
export class BrokenFile extends Error {
  /** Without a line, the fault names it itself. */
  constructor(line: number | null, fault: string) {
    super(line === null ? fault : `line ${line} ${fault}`);
  }
}

export function requireShort(line: number, length: number): void {
  if (length > ROW_LENGTH)
    throw new BrokenFile(line, `starts an entry of over ${formatCount(ROW_LENGTH)} characters`);
}

const QUOTED = String.raw`"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'`;
const NGINX_WORD = new RegExp(String.raw`${QUOTED}|#.*|[;{}"']|(?:\\.|\$\{|[^\s;{])+`, 'g');
const APACHE_WORD = new RegExp(String.raw`${QUOTED}|(?:\\ |\S)+`, 'g');
const CADDY_WORD = /"(?:[^"\\]|\\[^])*"|`[^`]*`|#.*|["`]|\S+/g;

function unquoted(word: string): string {
  return /^(["'`])[^]*\1$/.test(word) ? word.slice(1, -1).replaceAll(`\\${word[0]}`, word.charAt(0)) : word;
}

interface WordCollector extends Pick<Syntax, 'unfinishedAt'> {
  /** Gives the line's words as written, up to a comment or to a quote that it leaves open. */
  split(text: string, line: number): Iterable<string>;
  add(word: string): void;
  end(line: number, block?: Directive['block']): Directive;
  isQuoting(): boolean;
}

/** Collects words over any number of lines, within which a quote may stay open too. */
function wordCollector(pattern: RegExp, isQuote: RegExp): WordCollector {
  let [words, start, length, held] = [[] as string[], 0, 0, ''];
  return {
    *split(text: string, line: number): Iterable<string> {
      const whole = held + text;
      if (held === '' && words.length === 0) start = line;
      requireShort(start, length + held.length);
      held = '';
      for (const { 0: word, index } of whole.matchAll(pattern)) {
        if (isQuote.test(word)) held = `${whole.slice(index)}\n`;
        if (held !== '' || word.startsWith('#')) return;
        yield word;
      }
    },
    add(word: string): void {
      words.push(word);
      length += word.length + 1;
    },
    end(line: number, block?: Directive['block']): Directive {
      const directive = { line: start, words, block };
      [words, start, length] = [[], line, 0];
      return directive;
    },
    isQuoting: () => held !== '',
    unfinishedAt: () => (held !== '' || words.length > 0 ? start : null),
  };
}

/** A directive ends in `;` or opens a block, wherever the lines break. */
export function nginxSyntax(): Syntax {
  const { split, add, end, unfinishedAt } = wordCollector(NGINX_WORD, /^["']$/);
  return {
    unfinishedAt,
    take(text, line) {
      const directives: Directive[] = [];
      for (const word of split(text, line)) {
        if (word === '}') {
          const closing = end(line, 'closes');
          if (closing.words.length > 0) throw new BrokenFile(closing.line, 'lacks its “;”');
          directives.push(closing);
        } else if (word === ';' || word === '{')
          directives.push(end(line, word === '{' ? 'opens' : undefined));
        else add(unquoted(word).replaceAll('\\\\', '\\'));
      }
      return directives;
    },
  };
}

/** A directive is a line, and a brace counts only as a word of its own. */
export function caddySyntax(): Syntax {
  const { split, add, end, isQuoting, unfinishedAt } = wordCollector(CADDY_WORD, /^["`]$/);
  let heredoc: { mark: string; line: number } | null = null;
  return {
    unfinishedAt: () => heredoc?.line ?? unfinishedAt(),
    take(text, line) {
      const directives: Directive[] = [];
      if (heredoc) {
        if (text.trim().split(/\s/)[0] === heredoc.mark) heredoc = null;
        return directives;
      }
      for (const word of split(text, line)) {
        if (word === '{') directives.push(end(line, 'opens'));
        else if (word === '}') directives.push(end(line), end(line, 'closes'));
        else if (/^<<[\w-]+$/.test(word)) heredoc = { mark: word.slice(2), line };
        else add(unquoted(word));
      }
      return isQuoting() ? directives : [...directives, end(line)];
    },
  };
}

/** A directive is a line, which a final backslash continues. `<Name …>` and `</Name>` enclose a block. */
export function apacheSyntax(): Syntax {
  let [held, start] = ['', 0];
  return {
    unfinishedAt: () => (held === '' ? null : start),
    take(text, line) {
      if (held === '') start = line;
      const whole = (held + text).trim();
      requireShort(start, whole.length);
      held = whole.endsWith('\\') ? whole.slice(0, -1) : '';
      if (held !== '' || whole.startsWith('#')) return [];
      if (whole.startsWith('</')) return [{ line, words: [], block: 'closes' }];
      const block = whole.startsWith('<') ? 'opens' : undefined;
      const words: string[] = (block ? whole.replace(/^<|>$/g, '') : whole).match(APACHE_WORD) ?? [];
      const comment = words.findIndex((word) => word.startsWith('#'));
      if (comment >= 0) words.length = comment;
      if (words.some((word) => /^"(.*[^"])?$/.test(word)) && /^(redirect|rewriterule)/i.test(whole))
        throw new BrokenFile(start, 'has a quote that is never closed');
      return [{ line: start, words: words.map(unquoted), block }];
    },
  };
}

/**
 * Calls `visit` for each directive, with the blocks around it from the outermost on, and yields what it returns.
 * Throws BrokenFile unless every quote, directive and block ends.
 */
export async function* mapDirectives<T>(
  pieces: AsyncIterable<string>,
  syntax: Syntax,
  visit: (directive: Directive, blocks: Directive[]) => T | T[] | null,
): AsyncIterable<T[]> {
  const blocks: Directive[] = [];
  for await (const lines of readLines(pieces)) {
    const results: T[] = [];
    for (const { line, text } of lines) {
      requireShort(line, text.length);
      if (text.startsWith('```')) continue;
      for (const directive of syntax.take(text, line)) {
        if (directive.block === 'closes' && !blocks.pop()) throw new BrokenFile(line, 'closes no block');
        const result = directive.words.length > 0 ? visit(directive, blocks) : null;
        if (Array.isArray(result)) results.push(...result);
        else if (result !== null) results.push(result);
        if (directive.block === 'opens' && blocks.push(directive) > LIMITS.ruleBlockDepth)
          throw new BrokenFile(line, `is nested in over ${LIMITS.ruleBlockDepth} blocks`);
      }
    }
    yield results;
  }
  const unfinished = syntax.unfinishedAt();
  if (unfinished !== null) throw new BrokenFile(unfinished, 'starts a directive or a quote that never ends');
  if (blocks[0]) throw new BrokenFile(blocks.at(-1)?.line ?? 1, 'opens a block that is never closed');
}
