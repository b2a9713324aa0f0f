// Checks that a file is a logo that is safe to serve: a PNG, or an SVG that runs no script and loads nothing.
import { hash } from 'node:crypto';
import type { QualifiedTag } from 'sax';
import type { Logo } from '$lib/domain/domains/domain';
import { LIMITS } from '$lib/domain/limits';
import { failure, success, type Result } from '$lib/domain/result';

/** The signature, and the start of the header that must follow it. */
const PNG_START = Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex');
const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';
const ACTIVE_ELEMENTS = /^(script|handler|foreignObject|iframe|embed|object)$/i;
/** A part of the same file, or a picture that is written out in it. */
const INSIDE = String.raw`#|data:image/(png|jpeg|gif|webp)[;,]`;
const OWN_REFERENCE = new RegExp(String.raw`^\s*(${INSIDE})`, 'i');
/** A backslash could spell any of the others. */
const LOADING_STYLE = new RegExp(
  String.raw`@import|image-set|\\|url\((?![\s'"]*(${INSIDE}|data:font/))`,
  'i',
);
const NOT_A_LOGO = 'This is neither a PNG nor a well-formed SVG in UTF-8.';

const unsafe = (part: string): string =>
  `A logo may run no script and load nothing, and this SVG has ${part}. Save it as a plain SVG, or as a PNG.`;

function pngFault(bytes: Buffer): string | undefined {
  if (!bytes.includes('IDAT', 33) || !bytes.includes('IEND', 33)) return 'This PNG is cut off.';
  const sides = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  if (sides.every((side) => side > 0 && side <= LIMITS.logoSidePixels)) return;
  return `This PNG has ${sides.join(' × ')} pixels. A side can have 1 to ${LIMITS.logoSidePixels}.`;
}

function unsafePart({ local, uri, attributes }: QualifiedTag): string | undefined {
  if (ACTIVE_ELEMENTS.test(local)) return `a <${local}> element`;
  if (uri === 'http://www.w3.org/1999/xhtml') return 'HTML';
  for (const { local: name, prefix, value } of Object.values(attributes)) {
    if (prefix === '' && /^on/i.test(name)) return 'an event handler';
    if (name === 'attributeName' && /href|^\s*on/i.test(value)) return 'an animated link or handler';
    if (/^(href|src|base)$/.test(name) && !OWN_REFERENCE.test(value)) return 'a link to another file';
    if (prefix === '' && LOADING_STYLE.test(value)) return 'a style that may load another file';
  }
  return undefined;
}

async function svgFault(bytes: Buffer): Promise<string | undefined> {
  const parser = (await import('sax')).default.parser(true, { xmlns: true });
  let fault: string | undefined;
  let root: QualifiedTag | undefined;
  let [style, openStyles] = ['', 0];
  const note = (part: string | false | undefined): void => void (fault ??= part ? unsafe(part) : undefined);
  parser.ondoctype = (doctype) => note(doctype.includes('[') && 'entities of its own');
  parser.onprocessinginstruction = ({ name }) =>
    note(name !== 'xml' && name !== 'xpacket' && 'an outside style sheet');
  parser.ontext = parser.oncdata = (text) => void (style += openStyles > 0 ? text : '');
  parser.onopentag = (opened) => {
    const tag = opened as QualifiedTag;
    root ??= tag;
    if (tag.local === 'style') openStyles++;
    note(unsafePart(tag));
  };
  parser.onclosetag = (name) => void (openStyles -= Number(/(^|:)style$/.test(name)));
  parser.onerror = (error) => {
    throw error;
  };
  try {
    parser.write(new TextDecoder('utf-8', { fatal: true }).decode(bytes)).close();
  } catch {
    return fault ?? NOT_A_LOGO;
  }
  if (root?.local !== 'svg') return NOT_A_LOGO;
  note(LOADING_STYLE.test(style) && 'a style that may load another file');
  return (
    fault ??
    (root.uri === SVG_NAMESPACE ? undefined : `Browsers draw an SVG only if it has xmlns="${SVG_NAMESPACE}".`)
  );
}

export async function checkLogo(bytes: Buffer): Promise<Result<Logo>> {
  if (bytes.length > LIMITS.logoBytes)
    return failure('too_large', `A logo can have at most ${LIMITS.logoBytes / 1024} KB.`, 'logo');
  const isPng = bytes.subarray(0, PNG_START.length).equals(PNG_START);
  const fault = isPng ? pngFault(bytes) : await svgFault(bytes);
  if (fault) return failure('invalid_input', fault, 'logo');
  return success({
    type: isPng ? 'image/png' : 'image/svg+xml',
    version: hash('sha256', bytes).slice(0, 16),
  });
}
