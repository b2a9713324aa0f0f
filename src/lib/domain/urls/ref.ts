import { isCode } from './code';

/** Which link is meant. */
export interface LinkName {
  /** The host of a domain that has its own links, or null for the main set. */
  ownDomain: string | null;
  code: string;
}

/** Builds the string under which a link is stored: `menu`, or `//a.example/menu`. No code starts with a slash. */
export function refOf({ ownDomain, code }: LinkName): string {
  return ownDomain === null ? code : `//${ownDomain}/${code}`;
}

export function parseRef(ref: string): LinkName {
  if (!ref.startsWith('//')) return { ownDomain: null, code: ref };
  const slash = ref.indexOf('/', 2);
  return { ownDomain: ref.slice(2, slash), code: ref.slice(slash + 1) };
}

export function isRef(text: string): boolean {
  const name = parseRef(text);
  return isCode(name.code) && refOf(name) === text;
}
