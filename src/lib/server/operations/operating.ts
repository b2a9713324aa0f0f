import { z } from 'zod';
import { checkUpAnswer } from '$lib/domain/operating/check-up';
import { subject } from './declaration';

const ok = z.strictObject({ status: z.literal('ok') });

export const operating = subject({
  name: 'Operating',
  description: 'For load balancers, monitors and tools. Only the check-up’s answer has the envelope.',
  routes: {
    health: {
      method: 'GET',
      path: '/healthz',
      summary: 'Health',
      description: 'Answers as long as the process serves, with or without Redis.',
      permission: 'anyone',
      answers: { 200: { description: 'The process serves.', json: ok } },
    },
    readiness: {
      method: 'GET',
      path: '/readyz',
      summary: 'Readiness',
      description:
        'For alerts and rolling upgrades. A load balancer should ask `/healthz`, since known links redirect without Redis.',
      permission: 'anyone',
      answers: { 200: { description: 'Redis takes writes.', json: ok } },
      failures: ['unavailable'],
    },
    metrics: {
      method: 'GET',
      path: '/metrics',
      summary: 'Metrics',
      description: 'Metrics for Prometheus. It answers with or without Redis.',
      permission: 'admin',
      answers: { 200: { description: 'Prometheus’s text format.', media: ['text/plain'] } },
      failures: ['unavailable'],
    },
    checkUp: {
      method: 'GET',
      path: '/api/v1/doctor',
      summary: 'Check-up',
      description:
        'What is wrong with the set-up, and how this call came through the proxy. `shrink doctor` asks it.',
      permission: 'checkUp',
      answers: { 200: { description: 'The findings.', data: checkUpAnswer } },
    },
    openApi: {
      method: 'GET',
      path: '/openapi.json',
      summary: 'OpenAPI document',
      description: 'This reference as OpenAPI 3.1, for generating a client.',
      permission: 'anyone',
      answers: { 200: { description: 'The document.', json: z.looseObject({ openapi: z.string() }) } },
      failures: ['rate_limited'],
    },
  },
});
