/** The columns that a caller has chosen, each by its name or by its number from 1. */
export type ColumnChoice = Partial<Record<'url' | 'code' | 'title', string>>;

/** Chooses no column, for the code or the title. */
export const NO_COLUMN = '0';

export interface FileColumn {
  name: string;
  /** What it becomes. Empty if it is ignored. */
  fields: string[];
  values: string[];
}

/** A field's name as words: `createdAt` becomes “created at”. */
export function fieldLabel(field: string): string {
  return field === 'url' ? 'destination' : field.replace(/[A-Z]/g, ' $&').toLowerCase().replace('url', 'URL');
}
