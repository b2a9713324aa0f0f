import { MAIN, type Domain } from '$lib/domain/domains/domain';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { checkLogo } from '../../formats/logo';
import { domains as declared } from '../../operations/domains';
import { putDomain } from '../../storage/domains/domains';
import { putDomainWithLogo, readLogo } from '../../storage/domains/logos';
import type { Store } from '../../storage/store';
import { operation } from '../operation';
import { setNamed } from '../origins';
import { retryWhileStale } from '../retry';
import type { Caller, Services } from '../services';
import { answerWith, NO_SUCH_DOMAIN, readForEdit } from './domains';

async function storeLogo(
  services: Services,
  caller: Caller,
  typed: string,
  bytes: Buffer | null,
): ReturnType<typeof answerWith> {
  const logo = bytes ? await checkLogo(bytes) : success(undefined);
  if (!logo.ok) return logo;
  const stored = await retryWhileStale<Result<Domain>>(async () => {
    const { domain, record } = await readForEdit(services, caller, setNamed(services, caller, typed) ?? MAIN);
    if (domain === null) return NO_SUCH_DOMAIN;
    const after = { ...domain, logo: logo.value };
    const outcome = await putDomainWithLogo(services.store, after, bytes, record);
    return outcome === 'stale' ? outcome : success(after);
  });
  return answerWith(services, caller, stored);
}

/** The file is read only once the caller is admitted. */
export const putLogo = operation(
  declared.routes.putLogo,
  async (services, caller, { host }, read: () => Promise<Result<Buffer>>) => {
    const bytes = await read();
    return bytes.ok ? storeLogo(services, caller, host, bytes.value) : bytes;
  },
);

export const deleteLogo = operation(declared.routes.deleteLogo, (services, caller, { host }) =>
  storeLogo(services, caller, host, null),
);

export function logoBytes({ store }: Services, host: string): Promise<Buffer | null> {
  return readLogo(store, host);
}

/** A domain for the backup, with its logo in base 64. */
export async function withLogo(
  store: Store,
  { logo, ...domain }: Domain,
): Promise<{ domain: Domain; logo?: string }> {
  return { domain, logo: logo && (await readLogo(store, domain.host))?.toString('base64') };
}

/** Adds a domain that this server lacks, and gives false if there is no room. A logo that is refused is left out. */
export async function restoreDomain(
  store: Store,
  line: { domain: Domain; logo?: string },
): Promise<boolean | Failure> {
  const outcome = await putDomain(store, line.domain);
  if (outcome !== 'stored' || line.logo === undefined) return outcome !== 'full';
  const bytes = Buffer.from(line.logo, 'base64');
  const logo = await checkLogo(bytes);
  if (!logo.ok) return failure(logo.reason, `${logo.message} The domain is restored without it.`, 'logo');
  await putDomainWithLogo(store, { ...line.domain, logo: logo.value }, bytes, JSON.stringify(line.domain));
  return true;
}
