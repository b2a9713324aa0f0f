import { linkState } from '$lib/domain/links/link';
import { qrQuery } from '$lib/domain/links/qr';
import { failure, NO_SUCH_LINK, success, type Result } from '$lib/domain/result';
import { wholeCandidates } from '$lib/domain/urls/candidates';
import { SCAN_MARKER } from '$lib/domain/urls/query';
import { validate } from '$lib/domain/validate';
import { drawPng, drawSvg, layOutQr, leastSizePx } from '../../formats/qr-image';
import type { Caller, Uses } from '../services';
import { INACTIVE } from './find-link';
import { shortUrlOf } from './views';

type Needs = Uses<'config' | 'clock' | 'store' | 'cache' | 'limit' | 'nextTurn' | 'domains'>;

export type QrFormat = 'png' | 'svg';

function sixDigits(colour: string): string {
  const digits = colour.replace('#', '').toLowerCase();
  return digits.length === 3 ? digits.replace(/./g, '$&$&') : digits;
}

/** An image of the short link. It holds no destination, so a protected or waiting link has one too. */
export async function drawQrCode(
  services: Needs,
  caller: Caller,
  code: string,
  format: QrFormat,
  input: unknown,
): Promise<Result<Buffer<ArrayBuffer> | string>> {
  const query = (await services.limit(caller, 'qr')) ?? validate(qrQuery, input);
  if (!query.ok) return query;
  const colours = { fg: sixDigits(query.value.fg), bg: sixDigits(query.value.bg) };
  if (colours.fg === colours.bg) {
    return failure('invalid_input', 'fg and bg are the same colour, so the image would be blank.', 'fg');
  }
  const link = (await services.cache.find(caller.ownDomain, wholeCandidates(code)))?.link;
  if (link === undefined) return NO_SUCH_LINK;
  if (linkState(link, services.clock()) === 'expired') return INACTIVE.expired;

  await services.nextTurn();
  const layout = layOutQr(
    shortUrlOf(services, caller, link) + (query.value.scans === 'true' ? `?${SCAN_MARKER}` : ''),
    query.value.size,
  );
  if (format === 'svg') return success(drawSvg(layout, colours));
  if (layout.modulePx > 0) return success(drawPng(layout, colours));
  const message = `This link is too long for so few pixels. Ask for a size of at least ${leastSizePx(layout)}, or for SVG.`;
  return failure('invalid_input', message, 'size');
}
