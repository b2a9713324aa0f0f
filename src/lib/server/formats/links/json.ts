import { failure, success, type Result } from '$lib/domain/result';
import type { SkippedRow } from '$lib/domain/transfer/import';
import { parseJson } from '../text/json';
import { createSplitter, type Element } from '../text/json-elements';
import { ROW_LENGTH, tooLong } from '../text/lines';
import type { Text } from '../text/text';
import { JSON_FORMATS, recognise, type Layout, type RawRow, type Source } from './formats';

/** How many elements are tried before the file counts as holding no links. */
const TRIES = 1000;
const COUNT = 'numberOfShortURLS';

/** Goes through the whole file first, so that one that is cut short imports nothing. */
export async function openJson(text: Text): Promise<Result<Source>> {
  const splitter = createSplitter();
  let layout: Layout | null = null;
  let tries = 0;
  for await (const piece of text()) {
    for (const element of splitter.push(piece)) {
      if (layout || tries >= TRIES) break;
      const values = valuesOf(element);
      if (values?.has(COUNT)) continue;
      layout = recognise([...(values?.keys() ?? [])], JSON_FORMATS);
      tries++;
    }
    if (splitter.fault()) return failure('invalid_json', `The JSON is broken: ${splitter.fault()}.`);
  }
  if (splitter.unfinished())
    return failure('invalid_json', `The JSON is cut short: ${splitter.unfinished()}. Export it again.`);
  if (!layout && (tries > 0 || !splitter.sawList()))
    return failure(
      'invalid_input',
      'This JSON is in no known format. It needs a list of links with a destination each, at the top or under “data”, “links” or “redirects”.',
    );

  return success({
    format: layout?.format ?? { name: 'json' },
    async *read(onBytes) {
      const { push } = createSplitter();
      const toRaw = createReader();
      for await (const piece of text(onBytes))
        yield push(piece)
          .map(toRaw)
          .filter((row) => row !== null);
    },
  });
}

function createReader(): (element: Element) => RawRow | SkippedRow | null {
  // Elements leave out different keys, but a file has few such shapes.
  const layouts = new Map<string, Layout | null>();
  return (element) => {
    const { line } = element;
    if (element.text.length > ROW_LENGTH) return tooLong(line);
    const values = valuesOf(element);
    if (!values) return { line, reason: 'broken_row', message: 'The entry is not a valid JSON object.' };
    if (values.has(COUNT)) return null;

    const names = [...values.keys()];
    const shape = names.join('\n');
    if (layouts.size > 200) layouts.clear();
    if (!layouts.has(shape)) layouts.set(shape, recognise(names, JSON_FORMATS));
    const row: RawRow = { line };
    for (const [field, place] of layouts.get(shape)?.places ?? [])
      row[field] = values.get(names[place] ?? '');
    return row;
  };
}

/** An element's values as text, with `{meta: {maxVisits}}` under `meta.maxVisits`. */
function valuesOf({ text }: Element): Map<string, string> | null {
  const object = parseJson(text) ?? parseJson(withoutExtras(text));
  if (!isObject(object)) return null;
  const values = new Map<string, string>();
  for (const [name, value] of Object.entries(object)) {
    if (!isObject(value)) values.set(name, textOf(value));
    else for (const [inner, part] of Object.entries(value)) values.set(`${name}.${inner}`, textOf(part));
  }
  return values;
}

function textOf(value: unknown): string {
  if (value === null || (Array.isArray(value) && value.length === 0)) return '';
  return typeof value === 'string' ? value.trim() : JSON.stringify(value);
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Drops the comments and trailing commas of a file that was edited by hand. */
function withoutExtras(text: string): string {
  return text
    .replace(/("(?:[^"\\]|\\.)*"?)|\/\/.*|\/\*[^]*?(?:\*\/|$)/g, '$1')
    .replace(/("(?:[^"\\]|\\.)*"?)|,(?=\s*[}\]])/g, '$1');
}
