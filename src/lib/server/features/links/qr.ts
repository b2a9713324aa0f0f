import { linkState } from '$lib/domain/links/link';
import { failure, NO_SUCH_LINK, success, type Result } from '$lib/domain/result';
import { wholeCandidates } from '$lib/domain/urls/candidates';
import { SCAN_MARKER } from '$lib/domain/urls/destinations/query';
import { drawPng, drawSvg, layOutQr, leastSizePx } from '../../formats/qr-image';
import { following } from '../../operations/following';
import { operation } from '../operation';
import { INACTIVE } from './find-link';
import { shortUrlOf } from './views';

export type QrFormat = 'png' | 'svg';

function sixDigits(colour: string): string {
  const digits = colour.replace('#', '').toLowerCase();
  return digits.length === 3 ? digits.replace(/./g, '$&$&') : digits;
}

/** An image of the short link. It holds no destination, so a protected or waiting link has one too. */
export const drawQrCode = operation(
  following.routes.qrPng,
  async (
    services,
    caller,
    { code, input },
    format: QrFormat,
  ): Promise<Result<Buffer<ArrayBuffer> | string>> => {
    const colours = { fg: sixDigits(input.fg), bg: sixDigits(input.bg) };
    if (colours.fg === colours.bg) {
      return failure('invalid_input', 'fg and bg are the same colour, so the image would be blank.', 'fg');
    }
    const link = (await services.cache.find(caller.ownDomain, wholeCandidates(code)))?.link;
    if (link === undefined) return NO_SUCH_LINK;
    if (linkState(link, services.clock()) === 'expired') return INACTIVE.expired;

    await services.nextTurn();
    const layout = layOutQr(
      shortUrlOf(services, caller, link) + (input.scans === 'true' ? `?${SCAN_MARKER}` : ''),
      input.size,
    );
    if (format === 'svg') return success(drawSvg(layout, colours));
    if (layout.modulePx > 0) return success(drawPng(layout, colours));
    const message = `This link is too long for so few pixels. Ask for a size of at least ${leastSizePx(layout)}, or for SVG.`;
    return failure('invalid_input', message, 'size');
  },
);
