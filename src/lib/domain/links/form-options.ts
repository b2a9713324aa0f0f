// What the link forms know of the table of options. Pages get it as data, which keeps the table out of their scripts.
import type { InputType } from './option-row';
import { optionsWith, type FormOptionName } from './option-columns';
import type { OwnerView } from './responses';

export interface FormOption {
  name: FormOptionName;
  viewName: keyof OwnerView;
  input: InputType;
  default: unknown;
  decidesDestination: boolean;
}

export const FORM_OPTIONS = optionsWith('api', 'input')
  .filter(({ form }) => form !== false)
  .map((option) => ({
    name: option.api,
    viewName: option.viewName ?? option.name,
    input: option.input,
    default: option.default,
    decidesDestination: option.decidesDestination ?? false,
  })) as FormOption[];

/** The link forms' controls, blank. Each is named after the API field that it fills, so a failure finds its control. */
export const BLANK_LINK_FIELDS = {
  /** One URL, or several. */
  url: '',
  customAlias: '',
  /** The manage token of the link that the alias lies under. */
  parent_token: '',
  /** Seconds, or CUSTOM_EXPIRY. */
  ttl_seconds: '',
  /** The time zone of the datetime-local controls. */
  zone: '',
  ...(Object.fromEntries(FORM_OPTIONS.map(({ name }) => [name, ''])) as Record<FormOptionName, string>),
  remove_password: '',
  /** Only the home form has it. The manage page locks with a button. */
  locked: '',
  utm_source: '',
  utm_medium: '',
  utm_campaign: '',
  utm_term: '',
  utm_content: '',
};
