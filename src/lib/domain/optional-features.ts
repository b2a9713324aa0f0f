/** What FEATURES_OFF can switch off, with the pages and routes of each. A path stands for all below it too. */
const PATHS = {
  trending: ['/-/trending', '/api/v1/trending'],
  unshorten: ['/-/unshorten', '/api/v1/unshorten'],
  saved: ['/-/saved'],
  reference: ['/-/docs', '/openapi.json'],
  mcp: ['/mcp'],
  checks: ['/-/links/checks', '/-/admin/links/checks', '/api/v1/checks'],
};

export type OptionalFeature = keyof typeof PATHS;

export const OPTIONAL_FEATURES = Object.keys(PATHS) as OptionalFeature[];

/** Whether a route belongs to a feature that is off. It then answers 404, and nothing lists it. */
export function isPathOff(featuresOff: readonly OptionalFeature[], path: string | null): boolean {
  return featuresOff.some((feature) => PATHS[feature].some((own) => `${path}/`.startsWith(`${own}/`)));
}
