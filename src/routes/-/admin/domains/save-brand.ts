import { domainEdit, type DomainView } from '$lib/domain/domains/schema';
import { LIMITS } from '$lib/domain/limits';
import { success, type Result } from '$lib/domain/result';
import { validate } from '$lib/domain/validate';
import { editDomain } from '$lib/server/features/domains/domains';
import { deleteLogo, putLogo } from '$lib/server/features/domains/logos';
import type { TypedFields } from '$lib/server/http/forms/form-action';

/** Saves the brand's form. The text is checked before the logo is stored, so a refusal changes nothing. */
export async function saveBrand(
  { app, caller }: App.Locals,
  typed: TypedFields,
  form: FormData,
): Promise<Result<DomainView>> {
  const { host = '', brand_name: name, color } = typed;
  const links = Array.from({ length: LIMITS.brandLinks }, (_, row) => ({
    label: typed[`label.${row}`]?.trim() ?? '',
    url: typed[`url.${row}`]?.trim() ?? '',
  })).filter(({ label, url }) => label || url);
  const input = validate(domainEdit, { brand: { name, color: color?.trim() || null, links } });
  if (!input.ok) return input;

  const file = form.get('logo');
  const logo =
    file instanceof File && file.name !== ''
      ? await putLogo(app, caller, { host }, async () => success(Buffer.from(await file.arrayBuffer())))
      : 'remove_logo' in typed && (await deleteLogo(app, caller, { host }));
  return logo && !logo.ok ? logo : editDomain(app, caller, { host, input: input.value });
}
