import { isReady } from '../storage/store';
import type { Services } from './services';

export function redisAnswers({ store }: Services): Promise<boolean> {
  return isReady(store);
}
