// The QR codes of many links: as an archive of files, or for a sheet to print.
import { Zip, ZipDeflate, ZipPassThrough } from 'fflate';
import type { QrArchiveRequest } from '$lib/domain/changes/qr-archive';
import { LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { success, type Result } from '$lib/domain/result';
import { foldCode } from '$lib/domain/urls/code';
import { drawSvg, type QrColours, type QrLayout } from '../../formats/qr-image';
import { changes } from '../../operations/changes';
import { readLinks } from '../../storage/links/read-links';
import { coloursOf, drawLayout, layOutLink } from '../links/qr';
import { findQrLogo, type QrLogo } from '../links/qr-logo';
import { shortUrlOf } from '../links/views';
import { operation } from '../operation';
import type { Caller, Services } from '../services';
import { inSteps, selectAllOrNone } from './jobs';

interface Codes {
  colours: QrColours;
  codes: { link: Link; layout: QrLayout; logo?: QrLogo }[];
}

export interface QrSheet {
  /** SVG markup that holds each logo once, for the codes to refer to. */
  logos: string;
  codes: { shortUrl: string; title: string | null; svg: string }[];
}

/** All that can be refused is refused here, before the first file is sent. */
async function layOutAll(
  services: Services,
  caller: Caller,
  request: QrArchiveRequest,
): Promise<Result<Codes>> {
  const colours = coloursOf(request);
  if (!colours.ok) return colours;
  const selected = await selectAllOrNone(services, caller, request, LIMITS.qrCodes);
  if (!selected.ok) return selected;
  const links = (await readLinks(services.store, selected.value)).filter((link) => link !== null);
  const logos = new Map<string | null, QrLogo | undefined>();
  for (const { ownDomain } of request.logo ? links : [])
    if (!logos.has(ownDomain)) logos.set(ownDomain, await findQrLogo(services, ownDomain));
  const codes: Codes['codes'] = [];
  const stop = await inSteps(
    services,
    caller,
    links,
    async (link, index) => {
      // Each takes milliseconds, so redirects pass between them.
      await services.nextTurn();
      const logo = logos.get(link.ownDomain);
      const layout = layOutLink(services, caller, link, { ...request, logo });
      if (!layout.ok) return { ...layout, message: `“${link.code}”: ${layout.message}` };
      codes[index] = { link, layout: layout.value, logo };
      return null;
    },
    { right: 'read' },
  );
  return stop ?? success({ colours: colours.value, codes });
}

/** A name that every file system takes, and that differs from the others in more than case. */
function fileName(code: string, taken: Set<string>): string {
  const safe = [...code.replace(/[/\\:*?"<>|]|^[.-]|[. ]$/g, '_')].slice(0, 60).join('');
  const stem = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(safe) ? `_${safe}` : safe;
  let name = stem;
  for (let number = 2; taken.has(foldCode(name)); number++) name = `${stem} (${number})`;
  taken.add(foldCode(name));
  return name;
}

async function* zipOf(
  services: Services,
  { colours, codes }: Codes,
  format: 'png' | 'svg',
): AsyncGenerator<Uint8Array> {
  const [pieces, taken] = [[] as Uint8Array[], new Set<string>()];
  const zip = new Zip((_, piece) => pieces.push(piece));
  for (const { link, layout, logo } of codes) {
    await services.nextTurn();
    const image = await drawLayout(layout, format, colours, logo);
    const file = new (format === 'svg' ? ZipDeflate : ZipPassThrough)(
      `${fileName(link.code, taken)}.${format}`,
    );
    zip.add(file);
    file.push(Buffer.from(image), true);
    yield* pieces.splice(0);
  }
  zip.end();
  yield* pieces;
}

export const qrArchive = operation(changes.routes.qrArchive, async (services, caller, { input }) => {
  const codes = await layOutAll(services, caller, input);
  return codes.ok ? success(zipOf(services, codes.value, input.format)) : codes;
});

export const qrSheet = operation(
  changes.routes.qrArchive,
  async (services, caller, { input }): Promise<Result<QrSheet>> => {
    const laidOut = await layOutAll(services, caller, { ...input, format: 'svg' });
    if (!laidOut.ok) return laidOut;
    const { colours, codes } = laidOut.value;
    const logos = [...new Set(codes.flatMap(({ logo }) => logo ?? []))];
    return success({
      logos: logos.map(({ original }, index) => `<g id="logo-${index}">${original}</g>`).join(''),
      codes: codes.map(({ link, layout, logo }) => ({
        shortUrl: shortUrlOf(services, caller, link),
        title: link.title,
        svg: drawSvg(layout, colours, logo && `<use href="#logo-${logos.indexOf(logo)}"/>`),
      })),
    });
  },
);
