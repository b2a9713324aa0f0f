import { failure, NO_ANSWER, success, type Reason, type Result } from '$lib/domain/result';

/** The API's envelope as a result. No answer, or a proxy's error page, is a failure too. */
export async function readReply<T>(reply: Response | Promise<Response>): Promise<Result<T>> {
  try {
    const body: { data: T } | { reason: Reason; message: string } = await (await reply).json();
    return 'data' in body ? success(body.data) : failure(body.reason, body.message);
  } catch {
    return NO_ANSWER;
  }
}
