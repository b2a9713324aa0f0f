import type { Block, BlockView } from '$lib/domain/abuse/schema';
import { formatCount, LIMITS } from '$lib/domain/limits';
import { failure, success } from '$lib/domain/result';
import { isoTime } from '$lib/domain/time';
import { parseBlockedDomain } from '$lib/domain/urls/hosts/blocked-hosts';
import { abuse } from '../../operations/abuse';
import { allBlocks, putBlock, readBlock, removeBlock } from '../../storage/abuse/blocks';
import { operation } from '../operation';

const FULL = failure(
  'blocks_full',
  `${formatCount(LIMITS.blocks)} domains are blocked, which is the limit. Lift a block first.`,
  'domain',
);

function toView(block: Block): BlockView {
  return { ...block, createdAt: isoTime(block.createdAt) };
}

/** Newest first. */
export const listBlocks = operation(abuse.routes.listBlocks, async ({ store }) =>
  success((await allBlocks(store)).map(toView)),
);

/** Blocking a domain again keeps its date, and its note unless one is given. */
export const blockDomain = operation(
  abuse.routes.blockDomain,
  async ({ store, blocks, clock }, _, { input }) => {
    const domain = parseBlockedDomain(input.domain);
    if (!domain.ok) return domain;
    const known = await readBlock(store, domain.value);
    const { note = known?.note } = input;
    const block = {
      domain: domain.value,
      note: note?.trim() || null,
      createdAt: known?.createdAt ?? clock(),
    };
    if ((await putBlock(store, block)) === 'full') return FULL;
    await blocks.reload();
    return success(toView(block));
  },
);

export const liftBlock = operation(abuse.routes.liftBlock, async (services, _, { domain: typed }) => {
  const domain = parseBlockedDomain(typed);
  if (!domain.ok) return domain;
  if (!(await removeBlock(services.store, domain.value))) {
    return failure('not_found', `“${domain.value}” is not in the list of blocked domains.`, 'domain');
  }
  await services.blocks.reload();
  return success({ domain: domain.value });
});
