import { hash } from 'node:crypto';
import type { Link } from '$lib/domain/links/link';
import { memo } from '$lib/domain/memo';
import { drawFor } from '$lib/domain/rules/draw';
import { devicesOf, preferredLanguage } from '$lib/domain/rules/traits';
import type { Device, Visitor } from '$lib/domain/rules/types';
import { referrerEntry, referrerHost } from '$lib/domain/statistics/sources';
import { dayNumber } from '$lib/domain/time';
import { header, type Visit } from '$lib/domain/visits/visit';
import { isBot } from './bots';
import type { DeviceNames } from './devices';
import type { Geo } from './geo';

/** No more of a header is read, which bounds what one can cost. */
const READ_LENGTH = 512;
const REMEMBERED = 1000;
const NO_QUERY = new URLSearchParams();

interface Agent {
  isBot: boolean;
  digest: string;
  devices: Device[];
  /** For the statistics, where they count devices. */
  names?: DeviceNames;
}

/** Works out what a visit's headers and address say. The same few agents and referrers come again and again. */
export interface VisitorReader {
  agent(visit: Visit): Agent;
  referrer(visit: Visit): { host: string | null; entry: string };
  country(visit: Visit): string | null;
  language(visit: Visit): string | null;
  forRules(link: Link, visit: Visit, now: number): Visitor;
}

function start(value: Visit['headers'][string]): string {
  return typeof value === 'string' ? value.slice(0, READ_LENGTH) : '';
}

function readAgent(agent: string, names?: DeviceNames): Agent {
  return {
    isBot: isBot(agent),
    digest: hash('sha256', agent, 'base64url').slice(0, 11),
    devices: devicesOf(agent),
    names,
  };
}

/** A class, since an object of closures would be built anew for every redirect. */
class RulesVisitor implements Visitor {
  #agent?: Agent;
  #referrer?: { host: string | null };
  #language?: string | null;
  #country?: string | null;
  #query?: URLSearchParams;

  constructor(
    private reader: VisitorReader,
    private link: Link,
    private visit: Visit,
    readonly now: number,
  ) {}

  devices(): Device[] {
    return (this.#agent ??= this.reader.agent(this.visit)).devices;
  }
  language(): string | null {
    return this.#language === undefined
      ? (this.#language = this.reader.language(this.visit))
      : this.#language;
  }
  country(): string | null {
    return this.#country === undefined ? (this.#country = this.reader.country(this.visit)) : this.#country;
  }
  referrer(): string | null {
    return (this.#referrer ??= this.reader.referrer(this.visit)).host;
  }
  header(name: string): string | undefined {
    return header(this.visit.headers, name);
  }
  query(): URLSearchParams {
    return this.visit.query === '' ? NO_QUERY : (this.#query ??= new URLSearchParams(`?${this.visit.query}`));
  }
  draw(): number {
    const { digest } = this.#agent ?? this.reader.agent(this.visit);
    return drawFor(dayNumber(this.now), this.link.id, digest, this.visit.address);
  }
}

export function createVisitorReader(geo: Geo, deviceNames?: (agent: string) => DeviceNames): VisitorReader {
  const agents = memo((agent) => readAgent(agent, deviceNames?.(agent)), REMEMBERED);
  const languages = memo(preferredLanguage, REMEMBERED);
  const referrers = memo((referrer) => {
    const host = referrerHost(referrer);
    return { host, entry: referrerEntry(host) };
  }, REMEMBERED);

  const reader: VisitorReader = {
    agent: (visit) => agents(start(visit.headers['user-agent'])),
    referrer: (visit) => referrers(start(visit.headers.referer)),
    country: (visit) => visit.country ?? geo.country(visit.address),
    language: (visit) => languages(start(visit.headers['accept-language'])),
    forRules: (link, visit, now) => new RulesVisitor(reader, link, visit, now),
  };
  return reader;
}
