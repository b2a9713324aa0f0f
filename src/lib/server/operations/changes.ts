import { z } from 'zod';
import {
  changeRequest,
  changeResult,
  changeView,
  undoResult,
  workspaceQuery,
} from '$lib/domain/changes/schema';
import { qrArchiveRequest } from '$lib/domain/changes/qr-archive';
import { formatCount, LIMITS } from '$lib/domain/limits';
import { PROGRESS_TYPE } from '$lib/domain/transfer/upload';
import { BAD_DESTINATION, subject, type Route } from './declaration';

const PROGRESS = `With \`Accept: ${PROGRESS_TYPE}\`, lines of \`{"progress":{"done","total"}}\` come first, and the last line is the envelope.`;

const job = { permission: { workspace: 'edit' }, rate: 'api', query: workspaceQuery } as const;
const onChange = {
  ...job,
  method: 'POST',
  stores: 'links',
  params: { id: 'The change’s id.' },
  failures: ['not_found', 'changed'],
  example: { params: { id: '$CHANGE' } },
} as const satisfies Partial<Route>;

export const changes = subject({
  name: 'Changing many',
  description: `One change to as many as ${formatCount(LIMITS.selectedLinks)} links, which can be undone for ${LIMITS.changeDays} days.`,
  routes: {
    createChange: {
      ...job,
      method: 'POST',
      path: '/api/v1/changes',
      summary: 'Change many links',
      description: `Each link is edited as by PATCH, with its checks, lock, history and webhook. One that is refused stops no other. ${PROGRESS}`,
      stores: 'links',
      repeatable: true,
      body: changeRequest,
      answers: {
        200: { description: 'What became of the links.', data: changeResult, media: [PROGRESS_TYPE] },
      },
      failures: [...BAD_DESTINATION, 'not_found', 'too_large'],
      example: {
        body: {
          links: [{ code: 'menu' }],
          replace: { from: 'https://example.com', to: 'https://example.org' },
          dry_run: true,
        },
      },
    },
    qrArchive: {
      ...job,
      permission: { workspace: 'read' },
      method: 'POST',
      path: '/api/v1/qr',
      summary: 'QR codes of many links',
      description: `Up to ${formatCount(LIMITS.qrCodes)}, with a file named after each code.`,
      body: qrArchiveRequest,
      answers: { 200: { description: 'A ZIP archive.', media: ['application/zip'] } },
      failures: ['not_found'],
      example: { body: { links: [{ code: 'menu' }], format: 'svg' }, output: 'qr-codes.zip' },
    },
    listChanges: {
      ...job,
      method: 'GET',
      path: '/api/v1/changes',
      summary: 'List the changes',
      description: `Those of the last ${LIMITS.changeDays} days, up to ${LIMITS.changes}. Without a workspace, the admin gets those made across the server.`,
      answers: { 200: { description: 'Newest first.', data: z.array(changeView) } },
      failures: ['not_found'],
    },
    undoChange: {
      ...onChange,
      path: '/api/v1/changes/{id}/undo',
      summary: 'Undo a change',
      description: `Also one that broke off. A link that was edited since is skipped. ${PROGRESS}`,
      answers: {
        200: { description: 'What became of the links.', data: undoResult, media: [PROGRESS_TYPE] },
      },
    },
    finishChange: {
      ...onChange,
      path: '/api/v1/changes/{id}/finish',
      summary: 'Finish a change',
      description: `Changes the links that it had not reached when it broke off, and no link twice. ${PROGRESS}`,
      answers: {
        200: { description: 'What became of the links.', data: changeResult, media: [PROGRESS_TYPE] },
      },
    },
  },
});
