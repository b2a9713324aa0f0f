import { z } from 'zod';
import { PROGRESS_TYPE } from '$lib/domain/transfer/upload';
import { LIMITS } from '$lib/domain/limits';
import { importQuery, importSummary } from '$lib/domain/transfer/import';
import { missingLinks, missingQuery } from '$lib/domain/transfer/missing';
import { subject } from './declaration';

export const importing = subject({
  name: 'Importing',
  description: 'Moving in from another shortener, and restoring a backup.',
  routes: {
    importFile: {
      method: 'POST',
      path: '/api/v1/import',
      summary: 'Import a file',
      description: `The body is the file, whose format is recognised from its content: up to ${LIMITS.importBytes / 2 ** 20} MB, or a backup of any size. With curl, send it as \`--data-binary @links.csv\`. Without \`update\`, a taken code is never overwritten, and importing twice changes nothing. A key imports a file of links into its workspace, and never a backup. With \`Accept: ${PROGRESS_TYPE}\`, lines of \`{"progress":{"bytes","size","rows"}}\` come first, and the last line is the envelope of the success or the failure.`,
      permission: 'import',
      rate: 'bulk',
      stores: 'links',
      query: importQuery,
      takesFile: true,
      answers: {
        200: { description: 'What became of the rows.', data: importSummary, media: [PROGRESS_TYPE] },
      },
      failures: [
        'not_found',
        'invalid_json',
        'domains_full',
        'import_running',
        'too_large',
        'no_disk_space',
        'incomplete_backup',
        'newer_backup',
      ],
      example: { query: { dry_run: 'true' }, file: 'https://example.com/sale,sale,Spring sale' },
    },
    listMissing: {
      method: 'GET',
      path: '/api/v1/import/missing',
      summary: 'List the missing codes',
      description:
        'The codes that imports skipped, and that still lead nowhere. The admin gets those of every trusted import.',
      permission: { workspace: 'read' },
      rate: 'api',
      query: missingQuery,
      answers: { 200: { description: 'By domain and code.', data: missingLinks } },
      failures: ['not_found'],
    },
    dismissMissing: {
      method: 'DELETE',
      path: '/api/v1/import/missing',
      summary: 'Forget the missing codes',
      description: 'For codes that need not come along. `shrink compare` no longer asks about them.',
      permission: { workspace: 'edit' },
      rate: 'api',
      query: missingQuery,
      answers: {
        200: { description: 'How many were forgotten.', data: z.strictObject({ dismissed: z.int() }) },
      },
      failures: ['not_found'],
    },
  },
});
