import { phrase } from '$lib/domain/languages/wording';
import { LIMITS } from '$lib/domain/limits';
import type { LinkFields } from '$lib/domain/links/link-fields';
import { splitLines } from '$lib/domain/links/pasted-lines';
import { lineForLine, readRows, type Shortened } from '$lib/domain/links/pasted-rows';
import { failure, success, type Result } from '$lib/domain/result';
import { withToken } from '../../features/access/credentials';
import { isTagged, shorten, shortenUtm } from '../../features/links/shorten';
import { shortenEach } from '../../features/links/shorten-bulk';
import type { Caller, Services } from '../../features/services';
import { csvLines, RESULT_CSV_HEADER, resultCsvRow } from '../../formats/links-csv';
import { toShortenOptions } from './link-form';

/** Makes the one call that the home form stands for: plain, with UTM tags, or in bulk. */
export async function shortenFromForm(
  services: Services,
  caller: Caller,
  fields: LinkFields,
): Promise<Result<Shortened>> {
  const options = toShortenOptions(fields);
  if (!options.ok) return options;
  const lines = splitLines(fields.url);
  if (lines.length > LIMITS.pastedLines) {
    const message = phrase('Give at most {max} URLs at once, on at most {lines} lines.', {
      max: LIMITS.bulkUrls,
      lines: LIMITS.pastedLines,
    });
    return failure('invalid_input', message, 'url');
  }
  const rows = readRows(lines).flatMap((row, line) => (lines[line] ? [{ ...row, line }] : []));
  if (rows.length <= 1) {
    const { url = '', title } = rows[0] ?? {};
    const create = isTagged(options.value) ? shortenUtm : shorten;
    // People paste the whole manage link as often as its token.
    const creator = await withToken(services, caller, fields.parent_token.split('#').at(-1));
    const link = await create(services, creator, {
      input: { ...options.value, url, ...(title && { title }) },
    });
    return link.ok ? success({ link: link.value }) : link;
  }

  if ('customAlias' in options.value) {
    return failure(
      'invalid_input',
      phrase('An alias names one link. Remove it, or give one URL.'),
      'customAlias',
    );
  }
  const items = await shortenEach(services, caller, rows, options.value);
  if (!items.ok) return items;
  // With nothing made, the form stays, so that it can be mended.
  const [first] = items.value;
  if (first?.success === false && items.value.every((item) => !item.success)) {
    return failure(
      first.reason,
      phrase('None of these could be shortened. The first: {cause}', { cause: first.error }),
      'url',
    );
  }
  const placed = items.value.map((item, index) => ({ ...item, line: rows[index]?.line ?? index }));
  return success({ items: placed });
}

/** Adds a list's file for the page. It repeats every row, so it is no part of what is kept for a second tap. */
export function withCsv(made: Shortened): Shortened {
  if (!made.items) return made;
  const table = lineForLine(made.items).map((item) => resultCsvRow(item?.success ? item.data : item));
  return { ...made, csv: RESULT_CSV_HEADER + csvLines(table) };
}
