import type { PastedRow } from '$lib/domain/links/pasted-rows';
import { bulkRequest, shortenRequest, utmRequest } from '$lib/domain/links/requests';
import type { BulkItem } from '$lib/domain/links/responses';
import { success, type Result } from '$lib/domain/result';
import { validate } from '$lib/domain/validate';
import { admitCreator } from '../access';
import { orUnavailable, UNAVAILABLE } from '../outage';
import type { Caller, Uses } from '../services';
import { createLink, createTaggedLink, isTagged } from './shorten';

type Needs = Uses<
  'config' | 'clock' | 'log' | 'store' | 'blocks' | 'domains' | 'limit' | 'passwords' | 'webhooks'
>;

/** One bulk call that gives every URL the same options, apart from a title of its own. A refused URL does not stop the others. */
export async function shortenEach(
  services: Needs,
  caller: Caller,
  rows: PastedRow[],
  options: object,
): Promise<Result<BulkItem[]>> {
  const urls = rows.map(({ url }) => url);
  const list = validate(bulkRequest, { urls });
  if (!list.ok) return list;
  const common = validate(isTagged(options) ? utmRequest : shortenRequest, { ...options, url: '' });
  if (!common.ok) return common;
  const refusal = await admitCreator(services, caller, 'bulk');
  if (refusal) return refusal;

  const create = isTagged(options) ? createTaggedLink : createLink;
  // An outage halfway must not withhold the tokens of the links that were made.
  const links = await Promise.all(
    rows.map(({ url, title }) =>
      orUnavailable(create(services, caller, { ...options, url, ...(title && { title }) })),
    ),
  );
  if (links.includes(UNAVAILABLE) && !links.some((link) => link.ok)) return UNAVAILABLE;
  return success(
    links.map((link, index) => {
      const url = urls[index] ?? '';
      return link.ok
        ? { url, success: true, data: link.value }
        : { url, success: false, error: link.message, reason: link.reason };
    }),
  );
}

export async function shortenBulk(
  services: Needs,
  caller: Caller,
  input: unknown,
): Promise<Result<BulkItem[]>> {
  const request = validate(bulkRequest, input);
  if (!request.ok) return request;
  const { urls, ...options } = request.value;
  return shortenEach(
    services,
    caller,
    urls.map((url) => ({ url })),
    options,
  );
}
