import { acceptedLanguage, LANGUAGE_TAGS, type Language } from '$lib/domain/languages/languages';
import { memo } from '$lib/domain/memo';
import { header, type HeaderValues } from '$lib/domain/visits/visit';
import type { Uses } from '../../features/services';

export const LANGUAGE_COOKIE = 'shrink_language';
/** The request headers that decide a page's language. */
export const VARY = 'accept-language, cookie';

const CHOSEN = new RegExp(`(?:^|;\\s*)${LANGUAGE_COOKIE}=([\\w-]+)`);
const READ_HEADER_LENGTH = 300;
const accepted = memo((acceptLanguage) => acceptedLanguage(acceptLanguage) ?? null, 200);

/** The one chosen in the footer, else the browser's, else DEFAULT_LANGUAGE. */
export function visitorLanguage({ config }: Uses<'config'>, headers: HeaderValues): Language {
  const chosen = CHOSEN.exec(header(headers, 'cookie') ?? '')?.[1];
  return (
    LANGUAGE_TAGS.find((tag) => tag === chosen) ??
    accepted(header(headers, 'accept-language')?.slice(0, READ_HEADER_LENGTH) ?? '') ??
    config.DEFAULT_LANGUAGE
  );
}
