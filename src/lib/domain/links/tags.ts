import { foldCode } from '../urls/code';

/** An edit that takes tags away and adds others. Tags are one whatever their case. */
export function retagged(tags: readonly string[], removed: string[], added: string[]): { tags: string[] } {
  const has = (list: readonly string[], tag: string): boolean =>
    list.some((each) => foldCode(each.trim()) === foldCode(tag.trim()));
  const kept = tags.filter((tag) => !has(removed, tag));
  return { tags: [...kept, ...added.filter((tag) => !has(kept, tag))] };
}
