import { detach } from './detach';

/**
 * Remembers a pure function's answers for a hot path, where keeping an order of use would cost more
 * than a miss. When it holds `max` of them, it starts afresh.
 */
export function memo<T, Key = string>(compute: (key: Key) => T, max: number): (key: Key) => T {
  const answers = new Map<Key, T>();
  return (key) => {
    let answer = answers.get(key);
    if (answer === undefined) {
      if (answers.size >= max) answers.clear();
      const kept = typeof key === 'string' ? (detach(key) as Key) : key;
      answers.set(kept, (answer = compute(kept)));
    }
    return answer;
  };
}
