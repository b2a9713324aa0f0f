import { foldCode } from '../urls/code';

/** An edit that takes tags away and adds others. Tags are one whatever their case. */
export function retagged(tags: readonly string[], removed: string[], added: string[]): { tags: string[] } {
  const has = (list: readonly string[], tag: string): boolean =>
    list.some((each) => foldCode(each.trim()) === foldCode(tag.trim()));
  const kept = tags.filter((tag) => !has(removed, tag));
  return { tags: [...kept, ...added.filter((tag) => !has(kept, tag))] };
}

/** Tags as they stand in a text field: separated by commas, and in quotes if one has a comma of its own. */
export function tagsAsText(tags: readonly string[]): string {
  return tags.map((tag) => (/,|^"/.test(tag) ? `"${tag.replaceAll('"', '""')}"` : tag)).join(', ');
}

export function tagsIn(text: string): string[] {
  return [...text.matchAll(/(?:^|,)\s*(?:"((?:[^"]|""){0,200})"\s*(?=,|$)|([^,]*))/g)].flatMap(
    ([, quoted, plain = '']) => (quoted?.replaceAll('""', '"') ?? plain).trim() || [],
  );
}
