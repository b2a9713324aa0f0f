const regions = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });

/** An outdated code such as UK has a name too, but no visitor comes from it. */
export const isCountry = (code: string): boolean =>
  /^[A-Z]{2}$/.test(code) &&
  code !== 'ZZ' &&
  regions.of(code) !== undefined &&
  new Intl.Locale('und', { region: code }).region === code;
