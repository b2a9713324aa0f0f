const DURATION_MS = 800;
/** More than the widest card shows on one line. */
const SHOWN_CHARACTERS = 200;
/** So that a URL that was short already is still seen to shrink. */
const MAX_END_SCALE = 0.6;

/**
 * An attachment: a likeness of the element's `data-long-url` part lifts off and shrinks into its `data-short-link`
 * part. The likeness takes no clicks and no room, and the real parts stay as they are, so nothing waits for it.
 */
export function shrinking(element: HTMLElement): (() => void) | undefined {
  const longUrl = element.querySelector('[data-long-url]');
  const shortLink = element.querySelector('[data-short-link]');
  if (!longUrl || !shortLink || matchMedia('(prefers-reduced-motion: reduce)').matches) return;

  const start = longUrl.getBoundingClientRect();
  const likeness = document.createElement('div');
  likeness.className = 'shrinking-url';
  likeness.ariaHidden = 'true';
  likeness.dataset.url = longUrl.textContent.slice(0, SHOWN_CHARACTERS);
  likeness.style.left = `${start.left + scrollX}px`;
  likeness.style.top = `${start.top + scrollY}px`;
  likeness.style.maxWidth = `${start.width}px`;
  likeness.style.minHeight = `${start.height}px`;
  document.body.append(likeness);

  const from = likeness.getBoundingClientRect();
  const to = shortLink.getBoundingClientRect();
  const x = to.left + to.width / 2 - (from.left + from.width / 2);
  const y = to.top + to.height / 2 - (from.top + from.height / 2);
  const scaleX = Math.min(to.width / from.width, MAX_END_SCALE);
  const arrived = `translate(${x}px, ${y}px) scale(${scaleX}, ${Math.min(to.height / from.height, 1)})`;

  const remove = (): void => likeness.remove();
  likeness.animate(
    [
      { offset: 0.15, transform: 'none', easing: 'cubic-bezier(0.6, 0, 0.2, 1)' },
      { offset: 0.6, opacity: 1 },
      { offset: 0.8, transform: arrived },
      { offset: 1, transform: arrived, opacity: 0 },
    ],
    DURATION_MS,
  ).onfinish = remove;
  return remove;
}
