import { LIMITS } from '$lib/domain/limits';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { parseSavedLink, SAVED_VERSION, type SavedLink } from './saved-link';

const FORMAT = 'shrink-saved-links';
const ADVICE = 'Choose a file that “Save to a file” made.';

export const SAVED_FILE_TOO_LARGE = failure(
  'too_large',
  `The file is larger than ${LIMITS.savedFileBytes / 2 ** 20} MB. ${ADVICE}`,
);

const refusal = (message: string): Failure => failure('invalid_input', message);

export function writeSavedFile(links: SavedLink[]): string {
  return `${JSON.stringify({ format: FORMAT, version: SAVED_VERSION, links }, null, 2)}\n`;
}

/** UTF-8, or the UTF-16 that Windows tools write. JSON starts with ASCII, so a zero byte gives the latter away. */
function decode(bytes: Uint8Array): string | null {
  const [first, second] = bytes;
  const encoding =
    first === 0xfe || first === 0 ? 'utf-16be' : first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return null;
  }
}

/** Every link of the file, or what is wrong with it. */
export function readSavedFile(bytes: Uint8Array): Result<SavedLink[]> {
  const text = decode(bytes)?.trim();
  if (text === undefined) return refusal(`The file is not text in UTF-8 or UTF-16. ${ADVICE}`);
  if (text === '') return refusal(`The file is empty. ${ADVICE}`);
  let file: Record<string, unknown>;
  try {
    file = { ...JSON.parse(text) };
  } catch {
    return refusal(`The file is not JSON, or it is cut short. ${ADVICE}`);
  }
  if (file.format === FORMAT && typeof file.version === 'number' && file.version > SAVED_VERSION) {
    return refusal(`The file has format version ${file.version}, which only a newer server can read.`);
  }
  if (file.format !== FORMAT || file.version !== SAVED_VERSION || !Array.isArray(file.links)) {
    return refusal(`The file is not a list of saved links. ${ADVICE}`);
  }
  const links: SavedLink[] = [];
  for (const [index, entry] of file.links.entries()) {
    const link = parseSavedLink(entry);
    if (!link.ok) return refusal(`Link ${index + 1} of the file is damaged: ${link.message}`);
    links.push(link.value);
  }
  return success(links);
}

/**
 * What to keep when a file brings a code that the browser may have already. A token that still works is never
 * replaced: only a later link at the same address proves that the earlier one is gone.
 */
export function mergeLink(
  here: SavedLink | null,
  loaded: SavedLink,
): { outcome: 'added' | 'known' | 'conflict'; keep: SavedLink } {
  if (here === null) return { outcome: 'added', keep: loaded };
  if (here.manageToken === loaded.manageToken) {
    return { outcome: 'known', keep: { ...here, statsToken: here.statsToken ?? loaded.statsToken } };
  }
  const isLater =
    here.shortUrl === loaded.shortUrl && Date.parse(loaded.createdAt) > Date.parse(here.createdAt);
  return isLater ? { outcome: 'added', keep: loaded } : { outcome: 'conflict', keep: here };
}
