import type { Reading } from './periods';
import type { Failure } from '../result';

/** What the statistics page is drawn from. The token is the one that the visitor's own form sent. */
export interface StatisticsAnswer {
  reading?: Reading;
  token?: string;
  failure?: Failure;
}
