import { page } from '$app/state';
import { fill, messageKey } from '$lib/domain/languages/wording';

/** Translates like `t`, and picks the plural form for `{count}`. */
export function plural(one: string, other: string, count: number): string {
  const { texts, locale } = page.data.wording;
  const key = messageKey(one);
  const text = texts[`${key} ${new Intl.PluralRules(locale).select(count)}`] ?? texts[`${key} other`];
  return fill(text ?? (count === 1 ? one : other), { count }, locale);
}
