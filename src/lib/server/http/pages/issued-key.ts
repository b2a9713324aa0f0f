import { grants } from '$lib/domain/workspaces/roles';
import type { IssuedKey } from '$lib/domain/workspaces/sign-in';
import type { Caller } from '../../features/services';
import { drawSvg, layOutQr } from '../../formats/qr-image';
import { sharexFile } from '../../formats/sharex';

const QR_SIZE_PX = 512;

/** The picture is part of the answer: an address that drew it would carry the key into logs. */
export function toIssuedKey(
  { origin }: Caller,
  workspace: IssuedKey['workspace'],
  { name, role, key }: Pick<IssuedKey, 'name' | 'role' | 'key'>,
): IssuedKey {
  const invitation = `${origin}/-/sign-in#${key}`;
  const qr = drawSvg(layOutQr(invitation, QR_SIZE_PX), { fg: '000000', bg: 'ffffff' });
  const sharex = grants(role, 'create') ? sharexFile(origin, key) : null;
  return { workspace: { id: workspace.id, name: workspace.name }, name, role, key, invitation, qr, sharex };
}
