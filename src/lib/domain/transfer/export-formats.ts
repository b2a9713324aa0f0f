export const EXPORT_FORMATS = ['jsonl', 'csv', 'nginx', 'caddy', 'redirects'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const EXPORT_TYPES: Record<ExportFormat, string> = {
  jsonl: 'application/x-ndjson',
  csv: 'text/csv',
  nginx: 'text/plain',
  caddy: 'text/plain',
  redirects: 'text/plain',
};

/** The last line of a file for a web server, by which a reader knows that it is whole. */
export const END_OF_EXPORT = '# End of the export.';
