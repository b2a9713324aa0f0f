import { formatAmount, LIMITS } from '$lib/domain/limits';
import { failure, success, type Result } from '$lib/domain/result';
import { mergeLink, readSavedFile, SAVED_FILE_TOO_LARGE, writeSavedFile } from '$lib/ui/links/saved-file';
import { savedRef, type SavedLink } from '$lib/ui/links/saved-link';
import { saveFile } from '$lib/ui/save-file';
import { savedLink, storeLink } from '$lib/ui/links/saved-links';

const UNREADABLE = failure('invalid_input', 'The file could not be read. Choose it again.');

export function saveToFile(links: SavedLink[]): void {
  saveFile(
    `saved-links-${new Date().toISOString().slice(0, 10)}.json`,
    writeSavedFile(links),
    'application/json',
  );
}

/** Adds a file's links to this browser's, and says in words what happened. A damaged file adds nothing. */
export async function loadFromFile(file: File): Promise<Result<string>> {
  if (file.size > LIMITS.savedFileBytes) return SAVED_FILE_TOO_LARGE;
  const bytes = await file.arrayBuffer().catch(() => null);
  const links = bytes === null ? UNREADABLE : readSavedFile(new Uint8Array(bytes));
  if (!links.ok) return { ...links, message: `Nothing was loaded. ${links.message}` };

  const counts = { added: 0, known: 0, conflict: 0, unsaved: 0 };
  for (const link of links.value) {
    const { outcome, keep } = mergeLink(savedLink(savedRef(link)), link);
    const stored = storeLink(keep);
    counts[outcome === 'added' && !stored ? 'unsaved' : outcome]++;
  }
  const report = [
    `Added ${formatAmount(counts.added, 'link')}.`,
    counts.known && `This browser already had ${formatAmount(counts.known, 'link')}.`,
    counts.conflict &&
      `Left out ${formatAmount(counts.conflict, 'link')} whose code belongs to another link saved here.`,
    counts.unsaved &&
      `This browser’s storage had no room for ${formatAmount(counts.unsaved, 'link')}, so keep the file.`,
  ]
    .filter(Boolean)
    .join(' ');
  return counts.unsaved > 0 ? failure('too_large', report) : success(report);
}
