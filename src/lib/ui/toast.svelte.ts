export interface Toast {
  kind: 'done' | 'failure';
  message: string;
}

let current = $state.raw<Toast>();

/** One at a time, so that toasts never pile up over the page. Call `show` in the browser only. */
export const toast = {
  get current(): Toast | undefined {
    return current;
  },
  show(kind: Toast['kind'], message: string): void {
    current = { kind, message };
  },
  dismiss(): void {
    current = undefined;
  },
};
