export interface Toast {
  kind: 'done' | 'failure';
  message: string;
  /** A button that sends the page's form with the id `undo`, with this value as `ids`. */
  undo?: string;
}

let current = $state.raw<Toast>();

/** One at a time, so that toasts never pile up over the page. Call `show` in the browser only. */
export const toast = {
  get current(): Toast | undefined {
    return current;
  },
  show(kind: Toast['kind'], message: string, undo?: string): void {
    current = { kind, message, undo };
  },
  dismiss(): void {
    current = undefined;
  },
};
