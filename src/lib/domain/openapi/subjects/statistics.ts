import { z } from 'zod';
import { statistics as linkStatistics } from '../../schemas/responses';
import type { Subject } from '../route';

export const statistics: Subject = {
  name: 'Statistics',
  description: 'Statistics are public unless the link has `private_stats`.',
  routes: [
    {
      id: 'readStatistics',
      method: 'GET',
      path: '/api/v1/stats/{code}',
      summary: 'Read statistics',
      description: 'Private statistics need the link’s `statsToken` or its manage token.',
      token: { of: 'owner', optional: true },
      rate: 'stats',
      query: z.object({ token: z.string().optional().describe('A token, in place of the header.') }),
      answers: { 200: { description: 'The link’s figures.', data: linkStatistics } },
      failures: ['not_found', 'expired', 'token_required'],
    },
  ],
};
