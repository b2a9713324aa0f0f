import { roundSpan } from '$lib/domain/span-words';
import { originOfSet } from '$lib/server/features/origins';
import type { PageServerLoad } from './$types';

export const load: PageServerLoad = ({ locals }) => {
  const { config, geo } = locals.app;
  return {
    origin: originOfSet(locals.app, locals.caller, locals.caller.arrivedOn),
    requestLog: config.LOG_REQUESTS,
    rateLimits: config.RATE_LIMITS !== null,
    publicListing: config.PUBLIC_LISTING,
    countsDevices: config.COUNT_DEVICES,
    countryData: geo.source,
    countryFromProxy: config.COUNTRY_HEADER !== undefined,
    backupSpan: config.BACKUP_EVERY === null ? null : roundSpan(config.BACKUP_EVERY * config.BACKUP_KEEP),
    trashDays: config.TRASH_DAYS,
    singleSignOn: config.OIDC_ISSUER !== undefined,
    contact: config.CONTACT ?? null,
  };
};
