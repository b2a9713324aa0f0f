import type { Link } from './link';
import { forwardQuery } from './query';
import type { Visit } from './visit';

/** Where a visit is sent. The redirect, the gate and peek all ask here, so they cannot disagree. */
export function destinationOf(link: Link, visit: Visit): string {
  return link.forwardQuery ? forwardQuery(link.url, visit.query) : link.url;
}
