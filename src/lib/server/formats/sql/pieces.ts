// Cuts MySQL's text into what stands between brackets and what does not. It runs nothing, and holds one piece at a time.
import { ROW_LENGTH } from '../text/lines';

export interface SqlPiece {
  /** `words` stand outside all brackets, a `group` is the inside of an outermost pair, and `end` is a semicolon. */
  kind: 'words' | 'group' | 'end';
  /** Without comments, and cut off a little beyond ROW_LENGTH. */
  text: string;
  line: number;
}

const IN_CODE = /['"`();#]|--\s|\/\*/g;
/** What ends each kind of quote or comment. A backslash takes the next character along. */
const CLOSERS: Record<string, RegExp> = {
  "'": /['\\]/g,
  '"': /["\\]/g,
  '`': /`/g,
  '#': /[\r\n]/g,
  '-': /[\r\n]/g,
  '/': /\*\//g,
};
/** A group of numbers and texts, which is nearly all of a dump, taken in one step. */
const PLAIN_GROUP = /[^'"`();#/-]*(?:(?:'[^'\\]*(?:\\[^][^'\\]*)*'|-(?=\d))[^'"`();#/-]*)*\)/y;
/** The end of a part of the file that may be the start of a longer mark: in code, and in a comment. */
const UNFINISHED: Record<string, RegExp> = { '': /(--?|\/)$/, '/': /\*$/ };

export interface SqlCutter {
  push(part: string): SqlPiece[];
  /** What is left, and whether the file ended inside a quote or a group. */
  end(): { pieces: SqlPiece[]; isCutShort: boolean };
}

export function createSqlCutter(): SqlCutter {
  let [held, text, opener] = ['', '', ''];
  let [depth, line, startLine] = [0, 1, 1];

  function cut(part: string): SqlPiece[] {
    const source = held + part;
    held = '';
    const pieces: SqlPiece[] = [];
    let [at, nextBreak] = [0, source.indexOf('\n')];
    const keep = (end: number): void => void (text.length <= ROW_LENGTH && (text += source.slice(at, end)));
    function countLines(end: number): void {
      for (; nextBreak >= 0 && nextBreak < end; nextBreak = source.indexOf('\n', nextBreak + 1)) line++;
    }
    function emit(kind: SqlPiece['kind'], end: number): void {
      pieces.push({ kind, text, line: startLine });
      countLines(end);
      [text, startLine] = ['', line];
    }

    while (at < source.length) {
      const isQuoted = opener === "'" || opener === '"' || opener === '`';
      const pattern = CLOSERS[opener] ?? IN_CODE;
      pattern.lastIndex = at;
      const found = pattern.exec(source);
      if (found === null) {
        held = UNFINISHED[opener]?.exec(source.slice(Math.max(at, source.length - 2)))?.[0] ?? '';
        if (opener === '' || isQuoted) keep(source.length - held.length);
        break;
      }
      const mark = found[0].charAt(0);
      let end = found.index + found[0].length;
      if (opener !== '') {
        if (mark === '\\' && end === source.length) held = mark;
        if (mark === '\\') end += end === source.length ? -1 : 1;
        else opener = '';
        if (isQuoted) keep(end);
        else text += text.length <= ROW_LENGTH ? ' ' : '';
        if (held !== '') break;
      } else if (mark === '(' && depth === 0) {
        keep(found.index);
        emit('words', end);
        PLAIN_GROUP.lastIndex = end;
        if (PLAIN_GROUP.test(source)) {
          text = source.slice(end, (end = PLAIN_GROUP.lastIndex) - 1);
          emit('group', end);
        } else depth = 1;
      } else if ((mark === ')' && depth === 1) || (mark === ';' && depth === 0)) {
        keep(found.index);
        emit(mark === ')' ? 'group' : 'end', end);
        depth = 0;
      } else if (mark === '#' || mark === '-' || mark === '/') {
        keep(found.index);
        opener = mark;
        if (mark === '-') end--;
      } else {
        keep(end);
        if (mark === '(') depth++;
        else if (mark === ')') depth = Math.max(0, depth - 1);
        else if (mark !== ';') opener = mark;
      }
      at = end;
    }
    countLines(source.length);
    return pieces;
  }

  return {
    push: cut,
    end() {
      const pieces = cut('\n');
      return {
        pieces: [...pieces, { kind: 'words', text, line: startLine }],
        isCutShort: depth > 0 || opener !== '',
      };
    },
  };
}
