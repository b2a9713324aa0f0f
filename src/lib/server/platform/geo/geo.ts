import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { Reader, type CountryResponse } from 'mmdb-lib';
import { ipv4Countries, ipv6Countries } from './bundled-countries';
import { errorCode, errorText, StartError } from '../errors';
import type { Log } from '../log';

/** Finds countries in local data. No address leaves the process. */
export interface Geo {
  source: 'file' | 'bundled' | 'none';
  /** An ISO code, or null. */
  country(address: string): string | null;
}

/** MaxMind and DB-IP nest the code. Other makers give it flat. */
type GeoRecord = CountryResponse & { country_code?: string };

async function fromFile(path: string): Promise<Geo> {
  try {
    const reader = new Reader<GeoRecord>(await readFile(path));
    const knows = (address: string): boolean =>
      address !== '' && (reader.metadata.ipVersion === 6 || !address.includes(':'));
    return {
      source: 'file',
      country(address) {
        const record = knows(address) ? reader.get(address) : null;
        return record?.country?.iso_code ?? record?.country_code ?? null;
      },
    };
  } catch (error) {
    throw new StartError(
      `The setting GEOIP_DB must name an MMDB file (${errorCode(error) ?? errorText(error)}).`,
    );
  }
}

async function bundled(log: Log): Promise<Geo> {
  try {
    const require = createRequire(import.meta.url);
    const read = (name: string): Promise<Buffer> => readFile(require.resolve(`geoip-country/data/${name}`));
    const ipv4 = ipv4Countries(await read('geoip-country.dat'));
    const ipv6 = ipv6Countries(await read('geoip-country6.dat'));
    return {
      source: 'bundled',
      country: (address) => (address.includes(':') ? ipv6(address) : ipv4(address)),
    };
  } catch {
    log.warn('The optional package geoip-country is missing. For countries, set GEOIP_DB or COUNTRY_HEADER.');
    return { source: 'none', country: () => null };
  }
}

export async function openGeo(file: string | undefined, log: Log): Promise<Geo> {
  return file === undefined ? bundled(log) : fromFile(file);
}
