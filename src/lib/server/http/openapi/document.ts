import { isPathOff, type OptionalFeature } from '$lib/domain/optional-features';
import { workspaces } from '../../operations/workspaces';
import { domains } from '../../operations/domains';
import { webhookMessages } from './messages';
import { toOperation } from './operation';
import { rateLimitTable } from './rates';
import { abuse } from '../../operations/abuse';
import { assistants } from '../../operations/assistants';
import { changes } from '../../operations/changes';
import { checks } from '../../operations/checks';
import { creating } from '../../operations/creating';
import { exporting } from '../../operations/exporting';
import { following } from '../../operations/following';
import { importing } from '../../operations/importing';
import { managing } from '../../operations/managing';
import { olderClients } from '../../operations/older-clients';
import { operating } from '../../operations/operating';
import { statistics } from '../../operations/statistics';
import { webhooks } from '../../operations/webhooks';
import type { Subject } from '../../operations/declaration';
import type { OpenApiDocument } from './types';
import { trash } from '../../operations/trash';

/** The route table. A test fails when a `+server.ts` has a method that is not in it. */
export const SUBJECTS = [
  creating,
  following,
  managing,
  trash,
  changes,
  checks,
  statistics,
  workspaces,
  webhooks,
  domains,
  importing,
  abuse,
  exporting,
  assistants,
  operating,
  olderClients,
].map(({ routes, ...subject }: Subject) => ({
  ...subject,
  routes: Object.entries(routes).map(([id, route]) => ({ id, ...route })),
}));

const INTRODUCTION = [
  'Create, follow and manage short links over HTTP. You need no account and no API key.',
  'A body is read as JSON whatever its Content-Type says, and a field that the route does not know is refused. Times are ISO 8601. The API sets no cookies, so a page on any site may call it.',
  'A success is `{"status":"success","data":…}`. A failure has a `reason` for your program and a `message` for your user.',
];

const SECURITY_SCHEMES = {
  manageToken: {
    type: 'http',
    scheme: 'bearer',
    description:
      'Owns one link. It comes once, as `manageToken`, when the link is created, and cannot be recovered.',
  },
  workspaceKey: {
    type: 'http',
    scheme: 'bearer',
    description:
      'Starts with `shk_`, and opens one workspace with one role. Each call names the roles that it takes.',
  },
  adminToken: {
    type: 'http',
    scheme: 'bearer',
    description: 'The operator’s `ADMIN_TOKEN`. It serves for every link, and has no rate limits.',
  },
} as const;

/** The whole API of the server at `origin`. */
export function openApiDocument(
  origin: string,
  siteName: string,
  featuresOff: OptionalFeature[] = [],
): OpenApiDocument {
  const subjects = SUBJECTS.map((subject) => ({
    ...subject,
    routes: subject.routes.filter(({ path }) => !isPathOff(featuresOff, path)),
  })).filter(({ routes }) => routes.length > 0);
  const paths: OpenApiDocument['paths'] = {};
  const schemas: OpenApiDocument['components']['schemas'] = {};
  for (const { name, routes } of subjects) {
    for (const route of routes) {
      (paths[route.path] ??= {})[route.method.toLowerCase()] = toOperation(schemas, route, name, origin);
    }
  }
  return {
    openapi: '3.1.0',
    info: {
      title: `${siteName} API`,
      version: '1',
      description: INTRODUCTION.join('\n\n'),
      license: { name: 'MIT', identifier: 'MIT' },
    },
    servers: [{ url: origin }],
    tags: subjects.map(({ name, description }) => ({ name, description })),
    paths,
    webhooks: webhookMessages(schemas, webhooks.name),
    components: { schemas, securitySchemes: SECURITY_SCHEMES },
    'x-rate-limits': rateLimitTable(),
  };
}
