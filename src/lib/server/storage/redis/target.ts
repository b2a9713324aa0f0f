import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { createSecureContext } from 'node:tls';
import type { Config } from '../../platform/settings/config';
import { usesTls } from '../../platform/settings/redis-settings';
import { errorText, StartError } from '../../platform/errors';
import { WRONG_PASSWORD, type Access, type Endpoint, type RedisTarget } from './connection';

type FileSetting = 'REDIS_CA_FILE' | 'REDIS_CERT_FILE' | 'REDIS_KEY_FILE';

function readPem(config: Config, name: FileSetting, check: (pem: string) => unknown): string | undefined {
  const path = config[name];
  if (path === undefined) return undefined;
  try {
    const pem = readFileSync(path, 'utf8');
    check(pem);
    return pem;
  } catch (error) {
    throw new StartError(`The setting ${name} must name a usable PEM file (${errorText(error)}).`);
  }
}

function readAccess(config: Config): Access {
  const cert = readPem(config, 'REDIS_CERT_FILE', (pem) => new X509Certificate(pem));
  return {
    username: config.REDIS_USERNAME,
    password: config.REDIS_PASSWORD,
    pems: {
      ca: readPem(config, 'REDIS_CA_FILE', (pem) => new X509Certificate(pem)),
      cert,
      key: readPem(config, 'REDIS_KEY_FILE', (key) => createSecureContext({ cert, key })),
    },
  };
}

/** The Redis that the settings name, or null for the local one. */
export function redisTarget(config: Config): RedisTarget | null {
  const { REDIS_URL: url, REDIS_CLUSTER_URLS: clusterUrls, REDIS_SENTINEL_NAME: name } = config;
  if (url) return { url, ...readAccess(config) };
  if (name) return { sentinelUrls: config.REDIS_SENTINEL_URLS, name, ...readAccess(config) };
  return clusterUrls.length > 0 ? { clusterUrls, ...readAccess(config) } : null;
}

/** Credentials in the URL win over those of `access`. */
export function endpointOf(text: string, access: Access, defaultPort = 6379): Endpoint {
  const url = new URL(text);
  return {
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port) || defaultPort,
    isTls: usesTls(text),
    database: Number(url.pathname.slice(1)),
    username: decodeURIComponent(url.username) || access.username,
    password: decodeURIComponent(url.password) || access.password,
    pems: access.pems,
  };
}

export function hostNames(urls: string[]): string[] {
  return urls.map((url) => endpointOf(url, {}).host).filter((host) => !isIP(host));
}

function placeAndSettings(target: RedisTarget): [string, string] {
  const hosts = (urls: string[]): string => urls.map((url) => new URL(url).host).join(', ');
  if ('socketPath' in target) return [target.socketPath, 'DATA_DIR'];
  if ('url' in target) return [hosts([target.url]), 'REDIS_URL'];
  if ('clusterUrls' in target) return [hosts(target.clusterUrls), 'REDIS_CLUSTER_URLS'];
  return [hosts(target.sentinelUrls), 'REDIS_SENTINEL_URLS and REDIS_SENTINEL_NAME'];
}

const ADVICE: [cause: RegExp, advice: string][] = [
  [WRONG_PASSWORD, 'the user and password in %s, or in REDIS_USERNAME and REDIS_PASSWORD'],
  [/^NOPERM/, 'the Redis user’s ACL rule against docs/redis.md'],
  [/certificate required/, 'REDIS_CERT_FILE and REDIS_KEY_FILE'],
  [/certificate/, '%s and REDIS_CA_FILE'],
];

function causeOf(error: unknown): string {
  return errorText(error).replace(/\s+/g, ' ').trim();
}

function adviceOn(cause: string): string | undefined {
  return ADVICE.find(([pattern]) => pattern.test(cause))?.[1];
}

/** Says why the target is of no use and what to check, without its password. */
export function startError(verb: 'reach' | 'use', target: RedisTarget, error: unknown): StartError {
  if (error instanceof StartError) return error;
  const [place, settings] = placeAndSettings(target);
  const cause = causeOf(error);
  // Only a primary is ever used. The sentinels just lead to it.
  const subject =
    verb === 'use' && 'name' in target ? `the Redis primary “${target.name}”` : `Redis at ${place}`;
  const advice = (adviceOn(cause) ?? '%s').replace('%s', settings);
  return new StartError(`Cannot ${verb} ${subject} (${cause}). Check ${advice}.`);
}

/** As `startError`, for a primary. Where others announced it, they have answered and are not at fault. */
export function primaryError(target: RedisTarget, address: string, error: unknown): StartError {
  if ('url' in target || 'socketPath' in target) return startError('reach', target, error);
  const cause = causeOf(error);
  const [announcer, settings] =
    'name' in target ? ['the sentinels announce', ''] : ['the cluster announces', 'REDIS_CLUSTER_URLS'];
  const advice =
    settings === '' && WRONG_PASSWORD.test(cause)
      ? 'REDIS_USERNAME and REDIS_PASSWORD'
      : adviceOn(cause)?.replace('%s', settings || 'the names in its certificate');
  return new StartError(
    `Cannot reach the Redis primary at ${address}, which ${announcer} (${cause}). Check ${advice ?? 'that it runs, and that this machine can reach that address'}.`,
  );
}
