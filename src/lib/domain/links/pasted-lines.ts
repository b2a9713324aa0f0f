// The lines of what was pasted into the home form. The page loads this only once the field holds a space or a line break.

const PLAINLY_A_URL = /^["'<]?([a-z][a-z\d+.-]*:\/\/|(mailto|tel|sms|magnet):.|www\.|[^./]+\.[^/]{2,}\/)/i;
const BARE_HOST = /^[^./:]+\.[^/]{2,}$/;

/** Whether a list's first line names its columns. */
export function isHeaderRow(line: string): boolean {
  return (
    !/[./:]/.test(line) &&
    /\b(url|link|add?ress|destin|ziel|lien|enlace|page|seite|target|website)|リンク|链接|网址|رابط/i.test(
      line.replaceAll('_', ' '),
    )
  );
}

/** A spreadsheet quotes a cell that has a line break in it, and that is still one row. */
const QUOTED_CELL = /(^|\t)"(?:[^"\t]|""){0,2000}"(?=\t|$)/gm;

/**
 * The lines of the form's field, with the blank ones that come before a URL, and a blank for a header row. A browser without JavaScript pastes a
 * list into a one-line field with spaces for its line ends, so a single line is cut at its spaces when it plainly
 * holds several URLs.
 */
export function splitLines(typed: string): string[] {
  const lines = typed
    .replace(/\r\n?/g, '\n')
    .replace(QUOTED_CELL, (cell) => cell.replaceAll('\n', ' '))
    .trimEnd()
    .split('\n')
    .map((line) => line.trim());
  const first = lines.findIndex(Boolean);
  if (lines.filter(Boolean).length !== 1)
    return lines.map((line, at) => (at === first && isHeaderRow(line) ? '' : line));
  const words = typed.trim().split(/\s+/);
  // A space after a path may belong to it, as in /my file.pdf. One after a bare host cannot.
  const startsWithHost = BARE_HOST.test(words[0] ?? '');
  const urls = words.filter((word) => PLAINLY_A_URL.test(word) || (startsWithHost && BARE_HOST.test(word)));
  return urls.length > 1 ? words : lines;
}

export function splitUrls(typed: string): string[] {
  return splitLines(typed).filter(Boolean);
}
