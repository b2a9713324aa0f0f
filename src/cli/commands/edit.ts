import type { EditedLink } from '$lib/domain/links/responses';
import { usageError } from '../client/errors';
import type { Fields } from '../client/link-flags';
import { linkRows, shownTime } from '../client/link-rows';
import { print, table, type OutputOptions, type Row } from '../client/output';
import { callForLink, findTarget, type TokenOptions } from '../client/target';
import { findConnection } from '../connection';

function rowsOf(link: EditedLink): Row[] {
  return [
    ...linkRows(link),
    ['Starts', shownTime(link.startsAt)],
    ['Title', link.title],
    ['Tags', link.tags.join(', ')],
    ['Redirect', String(link.redirectStatus)],
    ['Preview', link.forcePreview && 'shown first'],
    ['Trending', link.listed && 'may appear'],
    ['Statistics', link.privateStats && 'private'],
    ['Statistics token', link.statsToken],
  ];
}

export async function edit(
  link: string,
  fields: Fields,
  options: OutputOptions & TokenOptions,
): Promise<void> {
  if (Object.keys(fields).length === 0) {
    throw usageError('Say what to change, such as --url. “shrink edit --help” lists the flags.');
  }
  const target = await findTarget(findConnection(), link, options);
  const { data } = await callForLink<EditedLink>(target, 'links', { method: 'PATCH', json: fields });
  await print(options, data, () => table(rowsOf(data)));
}
