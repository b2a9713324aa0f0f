import { formatAmount } from '$lib/domain/limits';
import { checkStart } from '$lib/server/check-start';
import { checkUpToken } from '$lib/server/features/access/credentials';
import { errorText } from '$lib/server/platform/errors';
import { loadAdminKey } from '$lib/server/platform/secrets/admin-key';
import { parseConfig, readEnvironment } from '$lib/server/platform/settings/config';
import { environmentWarnings } from '$lib/server/platform/settings/environment-warnings';
import { EXIT, usageError } from '../client/errors';
import { print, type OutputOptions } from '../client/output';
import { localUrl } from '../connection';
import { askServer, checkWay } from './check-way';

function parseAddress(typed: string): URL {
  const url = URL.parse(typed.includes('//') ? typed : `https://${typed}`);
  if (url === null || !/^https?:$/.test(url.protocol))
    throw usageError('Give the public address, such as https://s.example.');
  return url;
}

async function examine(address: URL | undefined): Promise<string[]> {
  const environment = readEnvironment();
  const config = parseConfig(environment);
  const token = checkUpToken({ adminKey: await loadAdminKey(config) });
  const findings = await checkStart(config);
  if (address) return [...findings, ...(await checkWay(config, address, token))];
  // A server that is running knows what it has met since its start. One that is not is no fault.
  const answer =
    config.PORT === 0 ? null : await askServer(localUrl(environment).origin, token).catch(() => null);
  return [...findings, ...(typeof answer === 'string' ? [answer] : (answer?.findings ?? []))];
}

export async function doctor(typed: string | undefined, options: OutputOptions): Promise<void> {
  const address = typed === undefined ? undefined : parseAddress(typed);
  const examined = await examine(address).catch((error: unknown) => [errorText(error)]);
  // Also where the start fails, since a value that was cut may be why.
  const findings = [...new Set([...environmentWarnings(), ...examined])];
  if (findings.length > 0) process.exitCode = EXIT.failed;
  await print(options, { findings }, () => [
    findings.length === 0
      ? 'Nothing needs changing.'
      : `${formatAmount(findings.length, 'thing')} to change:`,
    ...findings.map((finding) => `- ${finding}`),
    ...(address
      ? []
      : ['To test the way through your proxy too, add the public address: shrink doctor https://s.example']),
  ]);
}
