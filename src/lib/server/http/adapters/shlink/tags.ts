import { json } from '@sveltejs/kit';
import { z } from 'zod';
import type { TagCount } from '$lib/domain/links/responses';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { foldCode } from '$lib/domain/urls/code';
import { requireRight } from '../../../features/access/admit';
import { listTags, removeTag, renameTag, tagsInSight } from '../../../features/changes/batch';
import { readTagTotals, type Clicks } from '../../../features/statistics/totals';
import type { Call, Handler } from '../protocol';
import { asProblem } from './problems';
import { listIn, noContent, orderIn, paginated, pagingIn, readBody, visitsSummary } from './shapes';

/** What a tag is ordered by. They come in alphabetical order. */
type Rank<Row> = (row: Row, index: number) => number;

const BY_NAME = { tag: (_: unknown, index: number) => index };
const BY_FIGURES: Record<string, Rank<TagCount & Clicks>> = {
  ...BY_NAME,
  shortUrlsCount: ({ links }) => links,
  visits: ({ clicks, botClicks }) => clicks + botClicks,
  nonBotVisits: ({ clicks }) => clicks,
};

const renaming = z.object({ oldName: z.string(), newName: z.string() });

function answerWith<Row extends TagCount>(
  { event: { url } }: Call,
  rows: Result<Row[]>,
  orders: Record<string, Rank<Row>>,
  toItem: (row: Row) => unknown,
): Result<Response> {
  if (!rows.ok) return rows;
  const order = orderIn(url.searchParams, orders, 'tag-ASC');
  if (!order.ok) return order;
  const term = foldCode(url.searchParams.get('searchTerm') ?? '');
  const items = rows.value
    .filter(({ tag }) => foldCode(tag).includes(term))
    .map((row, index) => ({ row, rank: order.value.by(row, index) * (order.value.descending ? -1 : 1) }))
    .sort((one, other) => one.rank - other.rank)
    .map(({ row }) => toItem(row));
  const paging = pagingIn(url.searchParams, null);
  const { page, size } = paging;
  const data = size === null ? items : items.slice((page - 1) * size, page * size);
  return success(json({ tags: paginated(data, items.length, paging) }));
}

export const getTags: Handler = async (call) =>
  answerWith(call, await listTags(call.app, call.caller, {}), BY_NAME, ({ tag }) => tag);

export const getTagStats: Handler = async (call) =>
  answerWith(call, await readTagTotals(call.app, call.caller, {}), BY_FIGURES, (row) => ({
    tag: row.tag,
    shortUrlsCount: row.links,
    visitsSummary: visitsSummary(row),
  }));

async function requireEditor({ app, caller }: Call): Promise<Failure | null> {
  const refusal = await requireRight(app, caller, 'edit');
  return refusal && asProblem(refusal, 403, 'forbidden-tag-operation', 'Forbidden tag operation');
}

export const putTag: Handler = async (call) => {
  const { app, caller } = call;
  const names = (await requireEditor(call)) ?? (await readBody(call, renaming));
  if (!names.ok) return names;
  const { oldName, newName } = names.value;
  // Shrink would make the two one, which this client does not expect and cannot undo.
  const others = (await tagsInSight(app, caller)).filter(({ tag }) => foldCode(tag) !== foldCode(oldName));
  if (others.some(({ tag }) => foldCode(tag) === foldCode(newName.trim()))) {
    const refusal = failure('invalid_input', 'Links have a tag with the new name already.');
    return (
      (await app.limit(caller, 'api')) ?? asProblem(refusal, 409, 'tag-conflict', 'Tag conflict', names.value)
    );
  }
  const renamed = await renameTag(app, caller, { tag: oldName, input: { name: newName } });
  if (renamed.ok) return noContent();
  return renamed.reason === 'not_found'
    ? asProblem(renamed, 404, 'tag-not-found', 'Tag not found', { tag: oldName })
    : renamed;
};

export const deleteTags: Handler = async (call) => {
  const refusal = await requireEditor(call);
  if (refusal) return refusal;
  for (const tag of listIn(call.event.url.searchParams, 'tags')) {
    const removed = await removeTag(call.app, call.caller, { tag });
    if (!removed.ok && removed.reason !== 'not_found') return removed;
  }
  return noContent();
};
