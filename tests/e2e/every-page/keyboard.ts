import type { Page } from '@playwright/test';

/** Runs in the page. Puts a stop before and after the content, and notes what the focus visits between them. */
function startWalk() {
  // A date field keeps the focus for each of its parts.
  const MAX_STAYS = 12;
  const CONTROLS = 'a[href], button, input, select, textarea, summary, [tabindex="0"], [role="button"]';
  const controls = [...document.querySelectorAll(CONTROLS)].filter(
    (control) => control.checkVisibility({ visibilityProperty: true }) && !control.matches(':disabled'),
  );
  const nameOf = (element: Element) => element.outerHTML.replace(/ class="[^"]*"/g, '').slice(0, 160);

  /** A radio button or file field that is itself unseen shows its focus on its label. */
  function ringOf(control: Element): string {
    return [control, control.closest('label') ?? control]
      .filter((element) => element.checkVisibility({ opacityProperty: true }))
      .filter((element) => element.getBoundingClientRect().width > 1)
      .map((element) => {
        const { outlineStyle, outlineWidth, boxShadow } = getComputedStyle(element);
        return `${outlineStyle === 'none' ? '' : outlineWidth} ${boxShadow}`.replace(/^ none$/, '');
      })
      .join('');
  }

  /** The arrow keys move within a group of radio buttons, so the group is one stop. */
  const stopOf = (control: Element) =>
    control instanceof HTMLInputElement && control.type === 'radio'
      ? controls.find((other) => other.matches(`[type="radio"][name="${control.name}"]`))!
      : control;

  const [first, last] = [document.createElement('button'), document.createElement('button')];
  document.body.prepend(first);
  document.body.append(last);
  first.focus();
  const ringsAtRest = new Map(controls.map((control) => [control, ringOf(control)]));
  const visits = new Map<Element, number>();
  const ringed = new Set<Element>();
  const faults: string[] = [];
  let isOver = false;

  function note({ key }: KeyboardEvent): void {
    if (key !== 'Tab' || isOver) return;
    const focused = document.activeElement!;
    const stop = stopOf(focused);
    visits.set(stop, (visits.get(stop) ?? 0) + 1);
    if (ringOf(focused) !== ringsAtRest.get(focused)) ringed.add(stop);
    if (visits.get(stop)! > MAX_STAYS) faults.push(`Tab cannot leave ${nameOf(focused)}`);
    isOver = focused === last || faults.length > 0;
  }
  addEventListener('keyup', note, true);

  const stops = [...new Set(controls.map(stopOf))];
  return {
    stopCount: stops.length,
    isOver: () => isOver,
    end(): string[] {
      removeEventListener('keyup', note, true);
      first.remove();
      last.remove();
      scrollTo(0, 0);
      for (const stop of stops) {
        if (!visits.has(stop)) faults.push(`Tab does not reach ${nameOf(stop)}`);
        else if (!ringed.has(stop)) faults.push(`No focus shows on ${nameOf(stop)}`);
      }
      return faults;
    },
  };
}

/** Presses Tab from the top of the page to its end. Every control must be reached, and show that it is. */
export async function keyboardProblems(page: Page): Promise<string[]> {
  const walk = await page.evaluateHandle(startWalk);
  const stopCount = await walk.evaluate(({ stopCount }) => stopCount);
  for (let press = 0; press < stopCount; press++) await page.keyboard.press('Tab');
  while (!(await walk.evaluate(({ isOver }) => isOver()))) await page.keyboard.press('Tab');
  return walk.evaluate(({ end }) => end());
}
