import type { JobProgress } from '$lib/domain/changes/selection';
import { failure, NO_ANSWER, type Result } from '$lib/domain/result';
import { PROGRESS_TYPE } from '$lib/domain/transfer/upload';
import { readReply } from '../api-reply';

const CUT_OFF = failure(
  NO_ANSWER.reason,
  'The server did not answer to the end. The recent changes show whether anything was done.',
);

/** Sends a form to a route that answers with lines of progress, and then with the envelope. */
export async function sendJob<T>(
  path: string,
  body: FormData,
  onProgress: (progress: JobProgress) => void,
): Promise<Result<T>> {
  let text = '';
  try {
    const response = await fetch(path, { method: 'POST', body, headers: { accept: PROGRESS_TYPE } });
    const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
    for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
      const lines = (text + part.value).split('\n');
      while (lines.length > 1 && lines[0]?.startsWith('{"progress":'))
        onProgress((JSON.parse(lines.shift() ?? '') as { progress: JobProgress }).progress);
      text = lines.join('\n');
    }
  } catch {
    return CUT_OFF;
  }
  const reply = await readReply<T>(new Response(text));
  return reply === NO_ANSWER ? CUT_OFF : reply;
}
