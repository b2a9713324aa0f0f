import { formatCount } from '$lib/domain/limits';

const MAX_NOTES = 100;
const LINES_NAMED = 5;

/** Says each thing once, with the first lines to which it applies. */
export interface RowNotes {
  add(line: number, notes: string[]): void;
  sentences(): string[];
}

export function createRowNotes(): RowNotes {
  const kept = new Map<string, { lines: number[]; more: number }>();
  return {
    add(line, notes) {
      for (const note of notes.length > 1 ? new Set(notes) : notes) {
        if (!kept.has(note) && kept.size < MAX_NOTES) kept.set(note, { lines: [], more: 0 });
        const entry = kept.get(note);
        if (entry === undefined) continue;
        if (entry.lines.length < LINES_NAMED) entry.lines.push(line);
        else entry.more++;
      }
    },
    sentences: () =>
      [...kept].map(([note, { lines, more }]) => {
        const named = [...new Set(lines)];
        const rest = more > 0 ? ` and ${formatCount(more)} more` : '';
        return `${named.length === 1 ? 'Line' : 'Lines'} ${named.join(', ')}${rest}: ${note}`;
      }),
  };
}
