import { failure, success, type Result } from '$lib/domain/result';
import { parseJson } from '$lib/server/formats/text/json';
import type { TypedFields } from '$lib/server/http/forms/form-action';

/** The edit that a domain's form stands for. A file without content is removed. */
export function toDomainEdit(typed: TypedFields, addedWorkspace?: string): Result<object> {
  const files = new Map<string, unknown>();
  for (let index = 0; `name.${index}` in typed; index++) {
    const name = (typed[`name.${index}`] ?? '').trim().replace(/^\/?\.well-known\//, '');
    const text = typed[`content.${index}`] ?? '';
    if (text.trim() === '') continue;
    if (name === '' || files.has(name)) {
      return failure('invalid_input', 'Give each file a name of its own.', `name.${index}`);
    }
    // A slip in JSON would be served as text, which no phone would say a word about.
    const content = /^\s*[[{]/.test(text) ? parseJson(text) : text;
    if (content === undefined) {
      return failure('invalid_input', 'This starts as JSON does, and is not valid JSON.', `content.${index}`);
    }
    files.set(name, content);
  }
  return success({
    home_url: typed.home_url ?? '',
    not_found_url: typed.not_found_url ?? '',
    fallback_to_main: typed.fallback_to_main !== undefined,
    open: typed.open !== undefined,
    workspaces: [
      ...Object.keys(typed).flatMap((name) => /^workspace\.(.+)/.exec(name)?.[1] ?? []),
      ...(addedWorkspace ? [addedWorkspace] : []),
    ],
    well_known: Object.fromEntries(files),
  });
}
