import { hash } from 'node:crypto';
import { isbot } from 'isbot';
import { memo } from '$lib/domain/memo';
import { referrerEntry, referrerHost } from '$lib/domain/sources';
import type { Visit } from '$lib/domain/visit';
import type { Geo } from '../platform/geo';

/** No more of a header is read, which bounds what one can cost. */
const READ_LENGTH = 512;
const REMEMBERED = 1000;

/** Works out what a visit's headers and address say. The same few agents and referrers come again and again. */
export interface VisitorReader {
  agent(visit: Visit): { isBot: boolean; digest: string };
  referrer(visit: Visit): { host: string | null; entry: string };
  country(visit: Visit): string | null;
}

function start(value: Visit['headers'][string]): string {
  return typeof value === 'string' ? value.slice(0, READ_LENGTH) : '';
}

export function createVisitorReader(geo: Geo): VisitorReader {
  const agents = memo(
    (agent) => ({ isBot: isbot(agent), digest: hash('sha256', agent, 'base64url').slice(0, 11) }),
    REMEMBERED,
  );
  const referrers = memo((referrer) => {
    const host = referrerHost(referrer);
    return { host, entry: referrerEntry(host) };
  }, REMEMBERED);
  return {
    agent: (visit) => agents(start(visit.headers['user-agent'])),
    referrer: (visit) => referrers(start(visit.headers.referer)),
    country: (visit) => visit.country ?? geo.country(visit.address),
  };
}
