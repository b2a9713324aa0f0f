/** Keeps a value that the page is given once, such as a new key, through later answers. Call it while a component starts. */
export function lastGiven<T>(read: () => T | undefined): { readonly value: T | undefined } {
  let kept = $state.raw<T>();
  $effect.pre(() => {
    const value = read();
    if (value !== undefined) kept = value;
  });
  return {
    get value() {
      return read() ?? kept;
    },
  };
}
