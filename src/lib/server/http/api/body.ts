import { phrase } from '$lib/domain/languages/wording';
import { LIMITS } from '$lib/domain/limits';
import { failure, success, type Result } from '$lib/domain/result';

const UTF_8 = new TextDecoder('utf-8', { fatal: true });
const TOO_LARGE = failure(
  'too_large',
  phrase('The request is larger than {max} MB. Send less at once.', { max: LIMITS.bodyBytes / 2 ** 20 }),
);

export async function readBytes(request: Request): Promise<Result<Buffer<ArrayBuffer>>> {
  if (Number(request.headers.get('content-length')) > LIMITS.bodyBytes) return TOO_LARGE;
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    // Not `for await`: leaving that loop destroys the socket before the refusal is sent.
    const reader = request.body?.getReader();
    for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
      size += part.value.length;
      if (size > LIMITS.bodyBytes) return TOO_LARGE;
      chunks.push(part.value);
    }
  } catch {
    return failure('invalid_input', 'The request broke off before its end. Send it again.');
  }
  return success(Buffer.concat(chunks));
}

function isDeeperThan(depth: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth === 0 || Object.values(value).some((inner) => isDeeperThan(depth - 1, inner));
}

/** Reads JSON whatever the Content-Type says. An empty body is an empty object. */
export async function readJson(request: Request): Promise<Result<unknown>> {
  const bytes = await readBytes(request);
  return bytes.ok ? parseBody(bytes.value) : bytes;
}

export function parseBody(bytes: Uint8Array): Result<unknown> {
  let value: unknown;
  try {
    value = JSON.parse(UTF_8.decode(bytes).trim() || '{}');
  } catch {
    return failure(
      'invalid_json',
      'The body is not JSON in UTF-8. Send an object, such as {"url":"https://example.com"}.',
    );
  }
  if (!isDeeperThan(LIMITS.jsonDepth, value)) return success(value);
  return failure('invalid_json', `The JSON is nested more than ${LIMITS.jsonDepth} levels deep.`);
}

export async function readForm(request: Request): Promise<Result<FormData>> {
  const bytes = await readBytes(request);
  if (!bytes.ok) return bytes;
  const headers = { 'content-type': request.headers.get('content-type') ?? '' };
  return new Response(bytes.value, { headers })
    .formData()
    .then(success, () =>
      failure('invalid_input', phrase('The form could not be read. Reload the page and try again.')),
    );
}
