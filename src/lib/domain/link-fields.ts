/** The link form's controls, blank. Each is named after the API field that it fills, so a failure finds its control. */
export const BLANK_LINK_FIELDS = {
  url: '',
  customAlias: '',
  /** Seconds, or CUSTOM_EXPIRY. */
  ttl_seconds: '',
  /** A datetime-local value, read in `zone`. */
  expires_at: '',
  zone: '',
};

export type LinkFields = typeof BLANK_LINK_FIELDS;

/** The choice of lifetime that hands over to `expires_at`. */
export const CUSTOM_EXPIRY = 'custom';
