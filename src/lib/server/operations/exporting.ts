import { exportLinksQuery } from '$lib/domain/transfer/backup';
import { subject } from './declaration';

export const exporting = subject({
  name: 'Backup',
  description: 'All links, as a backup, for a spreadsheet or for a web server.',
  routes: {
    exportLinks: {
      method: 'GET',
      path: '/api/v1/export',
      summary: 'Export everything, or some links',
      description:
        'The backup holds all that Shrink stores, and the import restores it. With a key it holds that workspace’s links alone, and their passwords’ hashes only for an owner. With the list’s filters, any format holds only the links that match. If the export fails halfway, the connection is cut.',
      permission: { workspace: 'read' },
      rate: 'bulk',
      failures: ['not_found', 'too_large'],
      query: exportLinksQuery,
      answers: {
        200: {
          description: 'The file, streamed.',
          media: ['application/x-ndjson', 'text/csv', 'text/plain'],
        },
      },
      example: { output: 'backup.jsonl' },
    },
  },
});
