import { splitUrls, type LinkFields } from '$lib/domain/links/link-fields';
import type { BulkItem, CreatedLink } from '$lib/domain/links/responses';
import { failure, success, type Result } from '$lib/domain/result';
import { isTagged, shorten, shortenUtm } from '../../features/links/shorten';
import { shortenEach } from '../../features/links/shorten-bulk';
import type { Caller, Uses } from '../../features/services';
import { toShortenOptions } from './link-form';

type Needs = Uses<'config' | 'clock' | 'store' | 'blocks' | 'limit' | 'passwords'>;

interface Shortened {
  link?: CreatedLink;
  items?: BulkItem[];
}

/** Makes the one call that the home form stands for: plain, with UTM tags, or in bulk. */
export async function shortenFromForm(
  services: Needs,
  caller: Caller,
  fields: LinkFields,
): Promise<Result<Shortened>> {
  const options = toShortenOptions(fields);
  if (!options.ok) return options;
  const urls = splitUrls(fields.url);
  if (urls.length <= 1) {
    const create = isTagged(options.value) ? shortenUtm : shorten;
    const link = await create(services, caller, { ...options.value, url: fields.url });
    return link.ok ? success({ link: link.value }) : link;
  }

  if ('customAlias' in options.value) {
    return failure('invalid_input', 'An alias names one link. Remove it, or give one URL.', 'customAlias');
  }
  const items = await shortenEach(services, caller, urls, options.value);
  if (!items.ok) return items;
  // With nothing made, the form stays, so that it can be mended.
  const [first] = items.value;
  if (first?.success === false && items.value.every((item) => !item.success)) {
    return failure(first.reason, `None of these could be shortened. The first: ${first.error}`, 'url');
  }
  return success({ items: items.value });
}
