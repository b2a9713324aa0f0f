import { failure, type Result } from '$lib/domain/result';
import type { ColumnChoice } from '$lib/domain/transfer/columns';
import { createSplitter, type Cut, type Element } from '../text/json-elements';
import type { Text } from '../text/text';
import { placesNamed, type Source } from './formats';
import { HEAD_RECORDS, openRecords, valuesOf } from './records';
import { isUrl } from './values';

/** The first elements. */
async function headOf(text: Text, cut: Cut): Promise<Element[]> {
  const { push } = createSplitter(cut);
  const head: Element[] = [];
  for await (const piece of text()) {
    head.push(...push(piece).slice(0, HEAD_RECORDS));
    if (head.length >= HEAD_RECORDS) break;
  }
  return head.slice(0, HEAD_RECORDS);
}

/** Tells an object of `"code": destination` from records that follow one another, as in JSON Lines. */
async function cutWithoutList(text: Text, documents: number): Promise<Cut> {
  if (documents > 1) return 'documents';
  for (const cut of ['innerPairs', 'pairs'] as const) {
    const pairs = (await headOf(text, cut)).map(
      (element) => valuesOf(element, true) ?? new Map<string, string>(),
    );
    const links = pairs.filter((values) => [...values.values()].slice(1).some((value) => isUrl(value)));
    const isRecord =
      placesNamed(
        pairs.map((values) => values.get('code') ?? ''),
        'url',
      ).length > 0;
    if (links.length > pairs.length / 2 && (!isRecord || links.length > 2)) return cut;
  }
  return 'documents';
}

/** Goes through the whole file first, so that one that is cut short imports nothing. */
export async function openJson(text: Text, choice: ColumnChoice): Promise<Result<Source>> {
  const splitter = createSplitter();
  for await (const piece of text()) {
    splitter.push(piece);
    if (splitter.fault()) return failure('invalid_json', `The JSON is broken: ${splitter.fault()}.`);
  }
  if (splitter.unfinished())
    return failure('invalid_json', `The JSON is cut short: ${splitter.unfinished()}. Export it again.`);

  const cut = splitter.sawList() ? 'lists' : await cutWithoutList(text, splitter.documents());
  async function* read(...following: Parameters<Text>): AsyncIterable<Element[]> {
    const { push } = createSplitter(cut);
    for await (const piece of text(...following)) yield push(piece);
  }
  const head = await headOf(text, cut);
  const arePairs = cut === 'pairs' || cut === 'innerPairs';
  if ((head.length > 0 || cut !== 'lists') && !head.some((element) => valuesOf(element, arePairs)?.size))
    return failure(
      'invalid_input',
      'This JSON is in no known format. It needs pairs of code and destination, or a list of links, at the top or under “data”, “links” or “redirects”.',
    );
  return openRecords({ head, arePairs, read }, choice);
}
