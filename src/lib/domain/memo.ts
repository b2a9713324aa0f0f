/**
 * Remembers a pure function's answers for the redirect path, where keeping an order of use would cost more
 * than a miss. When it holds `max` of them, it starts afresh.
 */
export function memo<T>(compute: (key: string) => T, max: number): (key: string) => T {
  const answers = new Map<string, T>();
  return (key) => {
    let answer = answers.get(key);
    if (answer === undefined) {
      if (answers.size >= max) answers.clear();
      answers.set(key, (answer = compute(key)));
    }
    return answer;
  };
}
