// What an import tells its caller of how it read the file.
import { LIMITS } from '$lib/domain/limits';
import type { ColumnChoice, FileColumn } from '$lib/domain/transfer/columns';
import type { ImportQuery, ImportSummary } from '$lib/domain/transfer/import';
import type { CheckedRow } from './check-row';

export function choiceIn(query: ImportQuery): ColumnChoice {
  return { url: query.url_column, code: query.code_column, title: query.title_column };
}

/** Fills the sample up with the first of these rows. */
export function addToSample(sample: CheckedRow[], ...lists: CheckedRow[][]): void {
  if (sample.length >= LIMITS.importSample) return;
  const rows = lists.flat().sort((one, other) => one.line - other.line);
  sample.push(...rows.slice(0, LIMITS.importSample - sample.length));
}

export function understood(
  columns: FileColumn[],
  sample: CheckedRow[],
): Pick<ImportSummary, 'columns' | 'ignoredColumns' | 'fileColumns' | 'sample'> {
  return {
    columns: Object.fromEntries(columns.flatMap(({ name, fields }) => fields.map((field) => [field, name]))),
    ignoredColumns: columns.filter(({ fields }) => fields.length === 0).map(({ name }) => name),
    fileColumns: columns,
    sample: sample.map(({ link: { code, ownDomain, domain, url, title } }) => ({
      code,
      domain: ownDomain ?? domain,
      url,
      title,
    })),
  };
}
