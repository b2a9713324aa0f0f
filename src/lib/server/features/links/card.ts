import type { Card } from '$lib/domain/links/card';
import type { Link } from '$lib/domain/links/link';
import type { EditRequest } from '$lib/domain/links/requests';
import { failure, success, type Result } from '$lib/domain/result';
import { parseDestination } from '$lib/domain/urls/destinations/destination';
import { can } from '../access/permissions';
import { destinationPolicy } from '../origins';
import type { Caller, Uses } from '../services';

const NOT_TRUSTED = failure(
  'forbidden',
  'Only the admin, and workspaces that the admin trusts, give a link a card.',
  'card',
);

export function maySetCard(caller: Caller, { workspace }: Pick<Link, 'workspace'>): boolean {
  return can({ ...caller, workspace }, 'setCards');
}

/** The link's card after a request. Whoever may not set one cannot keep it for another destination either. */
export function cardAfter(
  services: Uses<'config' | 'blocks' | 'domains'>,
  caller: Caller,
  before: Link,
  { card, url, rules }: EditRequest,
): Result<Card | null> {
  if (card === undefined)
    return success(
      before.card && ((url ?? rules) === undefined || maySetCard(caller, before)) ? before.card : null,
    );
  const [title = null, description = null, image = null] = [
    card?.title,
    card?.description,
    card?.image_url,
  ].map((text) => text?.trim() || null);
  if ((title ?? description ?? image) === null) return success(null);
  if (!maySetCard(caller, before)) return NOT_TRUSTED;
  const policy = { ...destinationPolicy(services, caller), extraSchemes: [], ownPlace: () => null };
  const imageUrl = image === null ? success(null) : parseDestination(image, policy, 'card.image_url');
  return imageUrl.ok ? success({ title, description, imageUrl: imageUrl.value }) : imageUrl;
}
