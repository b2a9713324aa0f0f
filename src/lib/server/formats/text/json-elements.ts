import { ROW_LENGTH } from './lines';

export interface Element {
  line: number;
  /** Cut off a little beyond ROW_LENGTH. */
  text: string;
}

export interface Splitter {
  /** The elements that end in this piece. */
  push(piece: string): Element[];
  /** What is wrong with the brackets and quotes so far. */
  fault(): string | null;
  /** What is missing if the file ends here. */
  unfinished(): string | null;
  sawList(): boolean;
  /** How many values have begun at the top of the file. */
  documents(): number;
}

/** The keys under which the formats keep their links. */
export const LIST_KEYS = ['data', 'links', 'redirects', 'shortUrls', 'urls'];
export const MAX_DEPTH = 64;

/**
 * What an element is: an item of a list, a value at the top of the file, a member of the object at the top, or a
 * member of an object under one of LIST_KEYS.
 */
export type Cut = 'lists' | 'documents' | 'pairs' | 'innerPairs';

/**
 * Cuts the elements of the lists of links out of JSON of any size, with their lines. It follows only
 * brackets, strings and comments, and leaves the rest to JSON.parse. Documents may follow one another.
 */
export function createSplitter(cut: Cut = 'lists'): Splitter {
  const [opener, closer] = cut === 'pairs' || cut === 'innerPairs' ? '{}' : '[]';
  // Documents are read as the items of a list that has begun before the file.
  const closers = cut === 'documents' ? [']'] : [];
  let documents = 0;
  let line = 1;
  let previous = '';
  let within: 'string' | 'escape' | 'comment' | 'block' | null = null;
  let key = '';
  let listDepth = closers.length;
  let sawList = false;
  let element: Element | null = null;
  let fault: string | null = null;

  function push(piece: string): Element[] {
    const elements: Element[] = [];
    let from = 0;
    const keep = (to: number): void => {
      if (element && element.text.length <= ROW_LENGTH) element.text += piece.slice(from, to);
    };
    const finish = (to: number): void => {
      keep(to);
      if (element) elements.push(element);
      element = null;
    };

    for (let at = 0; at < piece.length && fault === null; at++) {
      const char = piece.charAt(at);
      const before = previous;
      previous = char;
      if (char === '\n' || char === '\r') {
        if (within === 'string') fault = `a quote in line ${line} is never closed`;
        if (within === 'comment') within = null;
        if (char === '\r' || before !== '\r') line++;
      } else if (within === 'string') {
        if (char === '"') within = null;
        else if (char === '\\') within = 'escape';
        else if (listDepth === 0 && key.length < 20) key += char;
      } else if (within === 'escape') within = 'string';
      else if (within !== null) {
        if (within === 'block' && before === '*' && char === '/') [within, previous] = [null, ''];
      } else if (char === '/') within = before === '/' ? 'comment' : null;
      else if (char === '*' && before === '/') within = 'block';
      else if (char !== ' ' && char !== '\t') {
        const inList = listDepth > 0 && closers.length === listDepth;
        if (inList && (char === ',' || char === closer || (char === '{' && opener === '['))) finish(at);
        if (
          inList &&
          char !== ',' &&
          char !== closer &&
          element === null &&
          (cut !== 'documents' || char === '{')
        ) {
          element = { line, text: '' };
          from = at;
        }
        if (char === '"') [within, key] = ['string', ''];
        else if (char === '{' || char === '[') {
          if (closers.length === 0) documents++;
          if (char === opener && listDepth === 0 && closers.length < (key === 'redirects' ? 4 : 3)) {
            if (closers.length === 0 ? cut !== 'innerPairs' : LIST_KEYS.includes(key))
              [listDepth, sawList] = [closers.length + 1, true];
          }
          if (closers.push(char === '{' ? '}' : ']') > MAX_DEPTH) fault = `line ${line} is nested too deeply`;
        } else if (char === '}' || char === ']') {
          if (closers.pop() !== char) fault = `the ${char} in line ${line} closes nothing`;
          if (closers.length === listDepth) finish(at + 1);
          if (inList) listDepth = 0;
        }
      }
    }
    keep(piece.length);
    return elements;
  }

  return {
    push,
    fault: () => fault,
    unfinished: () => (closers.length > 0 ? `it ends in line ${line} without its ${closers.at(-1)}` : null),
    sawList: () => sawList,
    documents: () => documents,
  };
}
