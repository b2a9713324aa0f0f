import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  type Document,
} from 'yaml';
import { LIMITS } from '$lib/domain/limits';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import type { ColumnChoice } from '$lib/domain/transfer/columns';
import { LIST_KEYS, MAX_DEPTH, type Element } from '../text/json-elements';
import { ROW_LENGTH } from '../text/lines';
import type { Text } from '../text/text';
import type { Source } from './formats';
import { HEAD_RECORDS, openRecords } from './records';

function broken(line: number, cause: string): Failure {
  return failure('invalid_input', `The YAML cannot be read in line ${line}: ${cause}.`);
}

/** Finds the first node that is nested too deeply, or is one alias too many. */
function excessIn(document: Document, lineOf: (node: unknown) => number): Failure | null {
  let aliases = 0;
  let excess: Failure | null = null;
  visit(document, (_, node, path) => {
    if (isNode(node) && path.length > MAX_DEPTH) excess = broken(lineOf(node), 'it is nested too deeply');
    if (isAlias(node) && ++aliases > LIMITS.yamlAliases)
      excess = broken(lineOf(node), `a file may have at most ${LIMITS.yamlAliases} aliases`);
    return excess ? visit.BREAK : undefined;
  });
  return excess;
}

/** Pairs of code and destination, or a list of records. The parser holds the whole file, so its size is limited. */
export async function openYaml(text: Text, choice: ColumnChoice): Promise<Result<Source>> {
  let whole = '';
  for await (const piece of text()) {
    if ((whole += piece).length <= LIMITS.yamlLength) continue;
    const line = whole.slice(0, LIMITS.yamlLength).split('\n').length;
    const message = `The YAML passes its limit of ${LIMITS.yamlLength / 1024} KB in line ${line}. Split it, or convert it to JSON.`;
    return failure('too_large', message);
  }
  const lineCounter = new LineCounter();
  const lineOf = (node: unknown): number => lineCounter.linePos((isNode(node) && node.range?.[0]) || 0).line;
  // The failsafe schema keeps a code such as 007 as it is written.
  const options = {
    schema: 'failsafe',
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'error',
  } as const;
  const document = parseDocument(
    whole
      .replace(/\r+\n?/g, (end) => (end.endsWith('\n') ? '\n' : '\n'.repeat(end.length)))
      .replace(/^```.*/gm, ''),
    { ...options, lineCounter },
  );
  const [error] = document.errors;
  if (error) return broken(lineCounter.linePos(error.pos[0]).line, error.message.slice(0, 100));
  const excess = excessIn(document, lineOf);
  if (excess) return excess;

  const top = document.contents;
  const inner = isMap(top) ? LIST_KEYS.map((key) => top.get(key, true) as unknown) : [];
  const links = inner.find((node) => isSeq(node) || isMap(node)) ?? top;
  if (!isSeq(links) && !isMap(links)) return broken(lineOf(links), 'it holds no list and no pairs');
  const entries = isMap(links) ? links.items : links.items.map((value) => ({ key: undefined, value }));
  const elements: Element[] = [];
  for (const { key, value } of entries) {
    const line = lineOf(key ?? value);
    try {
      const json = JSON.stringify(
        isNode(value) ? value.toJS(document, { maxAliasCount: LIMITS.yamlAliases }) : null,
      );
      if (json.length > ROW_LENGTH) return broken(line, 'the entry is too long');
      elements.push({ line, text: isScalar(key) ? `${JSON.stringify(key.value)}:${json}` : json });
    } catch {
      return broken(line, 'an alias is unknown, holds itself or expands too far');
    }
  }
  const head = elements.slice(0, HEAD_RECORDS);
  const source = openRecords({ head, arePairs: isMap(links), read: () => [elements] }, choice);
  if (!source.ok || source.value.format.marks) return source;
  return success({ ...source.value, format: { name: 'yaml' } });
}
