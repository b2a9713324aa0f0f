import { hash } from 'node:crypto';
import { isbot } from 'isbot';
import { dayNumber } from '$lib/domain/figures';
import type { Link } from '$lib/domain/link';
import { memo } from '$lib/domain/memo';
import { devicesOf, preferredLanguage } from '$lib/domain/rules/traits';
import type { Device, Visitor } from '$lib/domain/rules/types';
import { referrerEntry, referrerHost } from '$lib/domain/sources';
import { header, type Visit } from '$lib/domain/visit';
import type { Geo } from '../platform/geo';

/** No more of a header is read, which bounds what one can cost. */
const READ_LENGTH = 512;
const REMEMBERED = 1000;

interface Agent {
  isBot: boolean;
  digest: string;
  devices: Device[];
}

/** Works out what a visit's headers and address say. The same few agents and referrers come again and again. */
export interface VisitorReader {
  agent(visit: Visit): Agent;
  referrer(visit: Visit): { host: string | null; entry: string };
  country(visit: Visit): string | null;
  forRules(link: Link, visit: Visit, now: number): Visitor;
}

function start(value: Visit['headers'][string]): string {
  return typeof value === 'string' ? value.slice(0, READ_LENGTH) : '';
}

function readAgent(agent: string): Agent {
  return {
    isBot: isbot(agent),
    digest: hash('sha256', agent, 'base64url').slice(0, 11),
    devices: devicesOf(agent),
  };
}

/** `secret` keys the draw for splits, so that the side which a visitor gets says nothing of the address. */
export function createVisitorReader(geo: Geo, secret: string): VisitorReader {
  const agents = memo(readAgent, REMEMBERED);
  const languages = memo(preferredLanguage, REMEMBERED);
  const referrers = memo((referrer) => {
    const host = referrerHost(referrer);
    return { host, entry: referrerEntry(host) };
  }, REMEMBERED);

  const reader: VisitorReader = {
    agent: (visit) => agents(start(visit.headers['user-agent'])),
    referrer: (visit) => referrers(start(visit.headers.referer)),
    country: (visit) => visit.country ?? geo.country(visit.address),
    forRules(link, visit, now) {
      let agent: Agent | undefined;
      let referrer: { host: string | null } | undefined;
      let country: string | null | undefined;
      let query: URLSearchParams | undefined;
      return {
        now,
        devices: () => (agent ??= reader.agent(visit)).devices,
        language: () => languages(start(visit.headers['accept-language'])),
        country: () => (country === undefined ? (country = reader.country(visit)) : country),
        referrer: () => (referrer ??= reader.referrer(visit)).host,
        header: (name) => header(visit.headers, name),
        query: () => (query ??= new URLSearchParams(`?${visit.query}`)),
        draw() {
          const who = (agent ?? reader.agent(visit)).digest + visit.address;
          return parseInt(hash('sha256', secret + dayNumber(now) + link.id + who).slice(0, 8), 16) / 2 ** 32;
        },
      };
    },
  };
  return reader;
}
