import { success } from '$lib/domain/result';
import { operating } from '../../operations/operating';
import { operation } from '../operation';
import { UNAVAILABLE } from '../outage';

/** Prometheus's text format. The admin gets it without Redis; only counting a wrong token needs that. */
export const readMetrics = operation(operating.routes.metrics, async (services) => {
  const text = await services.metrics.scrape();
  // One worker's metrics in place of the sum would read as a reset of every counter.
  if (text === null) return { ...UNAVAILABLE, message: 'The process that sums the metrics does not answer.' };
  return success(text);
});
