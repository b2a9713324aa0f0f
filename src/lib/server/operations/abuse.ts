import { z } from 'zod';
import { LIMITS } from '$lib/domain/limits';
import {
  blockRequest,
  blockView,
  liftedBlock,
  reportQueue,
  reportReceipt,
  reportRequest,
  reportsQuery,
} from '$lib/domain/abuse/schema';
import { ownerView } from '$lib/domain/links/responses';
import { type Route, subject } from './declaration';

const ban = {
  permission: 'admin',
  path: '/api/v1/bans/{code}',
  answers: { 200: { description: 'The link as it is now.', data: ownerView } },
  failures: ['not_found'],
  example: { params: { code: 'free-prize' } },
} as const satisfies Partial<Route>;

export const abuse = subject({
  name: 'Abuse',
  description: 'Anyone can report a link. The admin bans links and blocks destination domains.',
  routes: {
    reportLink: {
      method: 'POST',
      path: '/api/v1/reports/{code}',
      summary: 'Report a link',
      description: 'Puts the link before the admin. Nothing about the caller is stored with the report.',
      permission: 'anyone',
      rate: 'report',
      stores: 'input',
      countsValidOnly: true,
      repeatable: true,
      body: reportRequest,
      answers: { 202: { description: 'The link is in the admin’s queue.', data: reportReceipt } },
      failures: ['not_found', 'expired', 'banned', 'blocked', 'reports_full'],
      example: { body: { reason: 'phishing', note: 'It imitates my bank.' } },
    },
    listReports: {
      permission: 'admin',
      method: 'GET',
      path: '/api/v1/reports',
      summary: 'List reports',
      description: `The reported links with their reports, ${LIMITS.reportedLinksPerPage} links a page.`,
      query: reportsQuery,
      answers: { 200: { description: 'A page of the queue.', data: reportQueue } },
    },
    dismissReports: {
      permission: 'admin',
      method: 'DELETE',
      path: '/api/v1/reports/{code}',
      summary: 'Dismiss reports',
      description: 'Removes a link’s reports, and leaves the link as it is.',
      answers: { 200: { description: 'The link has no reports.', data: reportReceipt } },
      failures: ['not_found'],
    },
    banLink: {
      ...ban,
      method: 'POST',
      summary: 'Ban a link',
      description:
        'Stops the link and closes its reports. Its owner cannot undo it, and its code is not given out again.',
    },
    liftBan: {
      ...ban,
      method: 'DELETE',
      summary: 'Lift a ban',
      description: 'The link works again, unless something else stops it.',
    },
    blockDomain: {
      permission: 'admin',
      method: 'POST',
      path: '/api/v1/blocks',
      summary: 'Block a domain',
      description:
        'Refuses the domain and its subdomains as destinations, and stops every link that can lead there, within a second.',
      body: blockRequest,
      answers: { 201: { description: 'The block.', data: blockView } },
      failures: ['blocks_full'],
      example: { body: { domain: 'phishing.example', note: 'Imitates a bank' } },
    },
    listBlocks: {
      permission: 'admin',
      method: 'GET',
      path: '/api/v1/blocks',
      summary: 'List blocks',
      description: 'Every blocked domain.',
      answers: { 200: { description: 'The blocks, newest first.', data: z.array(blockView) } },
    },
    liftBlock: {
      permission: 'admin',
      method: 'DELETE',
      path: '/api/v1/blocks/{domain}',
      summary: 'Lift a block',
      description: 'The links that it stopped work again.',
      params: { domain: 'The blocked domain or IP address.' },
      answers: { 200: { description: 'The block is gone.', data: liftedBlock } },
      failures: ['invalid_input', 'not_found'],
      example: { params: { domain: 'phishing.example' } },
    },
  },
});
