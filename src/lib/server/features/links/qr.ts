import { longHex } from '$lib/domain/domains/palette';
import { linkState, type Link } from '$lib/domain/links/link';
import { failure, NO_SUCH_LINK, success, type Result } from '$lib/domain/result';
import { wholeCandidates } from '$lib/domain/urls/candidates';
import { SCAN_MARKER } from '$lib/domain/urls/destinations/query';
import {
  drawPng,
  drawPngWithLogo,
  drawSvg,
  layOutQr,
  leastSizePx,
  logoSidePx,
  type QrColours,
  type QrLayout,
} from '../../formats/qr-image';
import { following } from '../../operations/following';
import { operation } from '../operation';
import type { Caller, Services } from '../services';
import { INACTIVE } from './find-link';
import { findQrLogo, logoPixels, type QrLogo } from './qr-logo';
import { shortUrlOf } from './views';

export type QrFormat = 'png' | 'svg';

function sixDigits(colour: string): string {
  return longHex(colour.replace(/^#?/, '#')).slice(1);
}

export function coloursOf(typed: QrColours): Result<QrColours> {
  const colours = { fg: sixDigits(typed.fg), bg: sixDigits(typed.bg) };
  return colours.fg === colours.bg
    ? failure('invalid_input', 'fg and bg are the same colour, so the image would be blank.', 'fg')
    : success(colours);
}

export function layOutLink(
  services: Services,
  caller: Caller,
  link: Link,
  { format, size, scans, logo }: { format: QrFormat; size: number; scans: boolean; logo?: QrLogo },
): Result<QrLayout> {
  const layout = layOutQr(
    shortUrlOf(services, caller, link) + (scans ? `?${SCAN_MARKER}` : ''),
    size,
    logo !== undefined,
  );
  if (format === 'svg' || layout.modulePx > 0) return success(layout);
  const message = `This link is too long for so few pixels. Ask for a size of at least ${leastSizePx(layout)}, or for SVG.`;
  return failure('invalid_input', message, 'size');
}

export async function drawLayout(
  layout: QrLayout,
  format: QrFormat,
  colours: QrColours,
  logo?: QrLogo,
): Promise<Buffer<ArrayBuffer> | string> {
  if (format === 'svg') return drawSvg(layout, colours, logo?.original);
  if (!logo) return drawPng(layout, colours);
  return drawPngWithLogo(layout, colours, await logoPixels(logo, logoSidePx(layout), colours.bg));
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
    const colours = coloursOf(input);
    if (!colours.ok) return colours;
    const link = (await services.cache.find(caller.ownDomain, wholeCandidates(code)))?.link;
    if (link === undefined) return NO_SUCH_LINK;
    if (linkState(link, services.clock()) === 'expired' && link.expiredUrl === null) return INACTIVE.expired;

    const logo = input.logo === 'true' ? await findQrLogo(services, link.ownDomain) : undefined;
    if (input.logo === 'true' && !logo)
      return failure('invalid_input', 'This link’s domain has no logo. The admin can give it one.', 'logo');
    await services.nextTurn();
    const layout = layOutLink(services, caller, link, {
      format,
      size: input.size,
      scans: input.scans === 'true',
      logo,
    });
    return layout.ok ? success(await drawLayout(layout.value, format, colours.value, logo)) : layout;
  },
);
