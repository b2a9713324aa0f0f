import { LIMITS } from '$lib/domain/limits';
import type { TagCount } from '$lib/domain/links/responses';
import { script } from '../../redis/redis';
import type { Store } from '../../store';
import countTagsSource from './count-tags.lua?raw';
import { tagHeading } from './index-entries';
import { linksOf } from './link-index';

const COUNT_TAGS = script(countTagsSource);

/** Counts the links of each tag, in alphabetical order. A tag is spelt as on its oldest link. */
export async function countTags(store: Store, workspace: string | null): Promise<TagCount[]> {
  const counts = await store.redis.run<[string, number][]>(
    COUNT_TAGS,
    [store.keys.lists(workspace).tags],
    [String(LIMITS.tagsListed)],
  );
  const firsts = counts.map(([member]) => member.split('\n'));
  const examples = await linksOf(
    store,
    firsts.map(([, entry = '']) => entry),
  );
  return counts.map(([, links], index) => {
    const heading = firsts[index]?.[0] ?? '';
    return { tag: examples[index]?.tags.find((tag) => tagHeading(tag) === heading) ?? heading, links };
  });
}
