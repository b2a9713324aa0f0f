import type { PastedRow } from '$lib/domain/links/pasted-rows';
import { shortenRequest, utmRequest } from '$lib/domain/links/requests';
import type { BulkItem } from '$lib/domain/links/responses';
import { success, type Result } from '$lib/domain/result';
import { validate } from '$lib/domain/validate';
import { creating } from '../../operations/creating';
import { requireRoom } from '../access/budget';
import { operation } from '../operation';
import { orUnavailable } from '../outage';
import type { Caller, Services } from '../services';
import { createListed, isTagged } from './shorten';

/** Gives every URL the same options, apart from a title of its own. A refused URL does not stop the others. */
async function createAll(
  services: Services,
  caller: Caller,
  rows: PastedRow[],
  options: object,
): Promise<Result<BulkItem[]>> {
  // A list of which every URL is refused still leaves its answer, for a repeat.
  const noRoom = await requireRoom(services, caller, 0);
  if (noRoom) return noRoom;
  // An outage halfway must not withhold the tokens of the links that were made.
  const links = await Promise.all(
    rows.map(({ url, title }) =>
      orUnavailable(createListed(services, caller, { ...options, url, ...(title && { title }) })),
    ),
  );
  const later = links.find((link) => !link.ok && link.retryAfterSeconds);
  if (later?.ok === false && !links.some((link) => link.ok)) return later;
  return success(
    links.map((link, index) => {
      const url = rows[index]?.url ?? '';
      return link.ok
        ? { url, success: true, data: link.value }
        : { url, success: false, error: link.message, reason: link.reason };
    }),
  );
}

export const shortenBulk = operation(
  creating.routes.shortenBulk,
  (services, caller, { input: { urls, ...options } }) =>
    createAll(
      services,
      caller,
      urls.map((url) => ({ url })),
      options,
    ),
);

const shortenRows = operation(
  creating.routes.shortenBulk,
  (services, caller, _, rows: PastedRow[], options: object) => createAll(services, caller, rows, options),
);

/** The bulk call for a form, whose rows may have titles and whose options may have campaign tags. */
export async function shortenEach(
  services: Services,
  caller: Caller,
  rows: PastedRow[],
  options: object,
): Promise<Result<BulkItem[]>> {
  const common = validate(isTagged(options) ? utmRequest : shortenRequest, { ...options, url: '' });
  return common.ok
    ? shortenRows(services, caller, { input: { urls: rows.map(({ url }) => url) } }, rows, options)
    : common;
}
