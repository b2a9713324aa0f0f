import { success, type Result } from '$lib/domain/result';
import { requireAdmin } from '../access';
import { orUnavailable, UNAVAILABLE } from '../outage';
import type { Caller, Uses } from '../services';

/** Prometheus's text format. The admin gets it without Redis; only counting a wrong token needs that. */
export async function readMetrics(
  services: Uses<'metrics' | 'limit'>,
  caller: Caller,
): Promise<Result<string>> {
  const admitted = await orUnavailable(
    requireAdmin(services, caller).then((refusal) => refusal ?? success(null)),
  );
  if (!admitted.ok) return admitted;
  const text = await services.metrics.scrape();
  // One worker's metrics in place of the sum would read as a reset of every counter.
  if (text === null) return { ...UNAVAILABLE, message: 'The process that sums the metrics does not answer.' };
  return success(text);
}
