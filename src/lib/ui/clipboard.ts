/**
 * Copies through a selection. That is the only way on plain http away from localhost, which has no
 * `navigator.clipboard`.
 */
function copyBySelection(text: string): boolean {
  const focused = document.activeElement;
  const holder = document.createElement('textarea');
  holder.value = text;
  holder.readOnly = true;
  holder.className = 'fixed top-0 opacity-0';
  // Everything outside an open modal dialog is inert, and cannot be selected.
  (focused?.closest('dialog') ?? document.body).append(holder);
  holder.select();
  holder.setSelectionRange(0, text.length);
  const copied = document.execCommand('copy');
  holder.remove();
  if (focused instanceof HTMLElement) focused.focus();
  return copied;
}

/** Puts text on the clipboard, and says whether that worked. Call it from a click or a key press. */
export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return copyBySelection(text);
  }
}
