import { blockRequest, type Block, type BlockView, type LiftedBlock } from '$lib/domain/abuse/schema';
import { formatCount, LIMITS } from '$lib/domain/limits';
import { failure, success, type Result } from '$lib/domain/result';
import { isoTime } from '$lib/domain/time';
import { parseBlockedDomain } from '$lib/domain/urls/blocked-hosts';
import { validate } from '$lib/domain/validate';
import { allBlocks, putBlock, readBlock, removeBlock } from '../../storage/abuse/blocks';
import { requireAdmin } from '../access';
import type { Caller, Uses } from '../services';

type Needs = Uses<'clock' | 'store' | 'blocks' | 'limit'>;

const FULL = failure(
  'blocks_full',
  `${formatCount(LIMITS.blocks)} domains are blocked, which is the limit. Lift a block first.`,
  'domain',
);

function toView(block: Block): BlockView {
  return { ...block, createdAt: isoTime(block.createdAt) };
}

/** Newest first. */
export async function listBlocks(
  services: Uses<'store' | 'limit'>,
  caller: Caller,
): Promise<Result<BlockView[]>> {
  return (await requireAdmin(services, caller)) ?? success((await allBlocks(services.store)).map(toView));
}

/** Blocking a domain again keeps its date, and its note unless one is given. */
export async function blockDomain(
  services: Needs,
  caller: Caller,
  input: unknown,
): Promise<Result<BlockView>> {
  const { store, blocks, clock } = services;
  const request = (await requireAdmin(services, caller)) ?? validate(blockRequest, input);
  if (!request.ok) return request;
  const domain = parseBlockedDomain(request.value.domain);
  if (!domain.ok) return domain;
  const known = await readBlock(store, domain.value);
  const { note = known?.note } = request.value;
  const block = { domain: domain.value, note: note?.trim() || null, createdAt: known?.createdAt ?? clock() };
  if ((await putBlock(store, block)) === 'full') return FULL;
  await blocks.reload();
  return success(toView(block));
}

export async function liftBlock(
  services: Uses<'store' | 'blocks' | 'limit'>,
  caller: Caller,
  typed: string,
): Promise<Result<LiftedBlock>> {
  const domain = (await requireAdmin(services, caller)) ?? parseBlockedDomain(typed);
  if (!domain.ok) return domain;
  if (!(await removeBlock(services.store, domain.value))) {
    return failure('not_found', `“${domain.value}” is not in the list of blocked domains.`, 'domain');
  }
  await services.blocks.reload();
  return success({ domain: domain.value });
}
