/** The usual time for a double click. */
const DOUBLE_PRESS_MS = 500;

type Press = PointerEvent | KeyboardEvent;

const closest = (target: EventTarget | null, selector: string) =>
  target instanceof Element ? target.closest(selector) : null;

/** Whether the control that `press` reaches covers the place of the earlier tap. Not every browser counts taps as it counts clicks. */
function isSameTap(earlier: Press, press: PointerEvent): boolean {
  if (!(earlier instanceof PointerEvent) || earlier.pointerType !== 'touch' || press.pointerType !== 'touch')
    return false;
  const box = (
    closest(press.target, 'button, a, label, summary') ?? (press.target as Element)
  ).getBoundingClientRect();
  return (
    earlier.clientX >= box.left &&
    earlier.clientX <= box.right &&
    earlier.clientY >= box.top &&
    earlier.clientY <= box.bottom
  );
}

/**
 * Drops the second click of a double click, a double tap or a doubled key. If the first was quick to take effect, the second
 * would undo it, or press whatever has taken its place. A control that is meant to be pressed again and again has `data-repeats`.
 */
export function ignoreSecondPresses(
  root: GlobalEventHandlers,
  appliesTo: (target: EventTarget | null) => boolean = () => true,
): void {
  // An event forgets a target in a shadow tree once it has been dispatched.
  let latest: { press: Press; target: EventTarget | null } | undefined;
  let accepted: (typeof latest & { isButton: boolean }) | undefined;
  let isRepeat = false;

  const isSoon = ({ timeStamp }: Event) =>
    !!accepted && timeStamp - accepted.press.timeStamp < DOUBLE_PRESS_MS;
  const isSecond = (event: MouseEvent) =>
    event.isTrusted &&
    (isRepeat || event.detail === 2 || (event.detail > 2 && isSoon(event))) &&
    !closest(event.target, '[data-repeats]');

  function note(press: Press): void {
    // The space bar clicks once, when it is let go.
    if (press instanceof KeyboardEvent && press.repeat && press.key === ' ') return;
    latest = { press, target: press.target };
    const earlier = isSoon(press) ? accepted : undefined;
    isRepeat =
      press instanceof KeyboardEvent
        ? press.repeat ||
          (earlier?.press instanceof KeyboardEvent &&
            earlier.press.key === press.key &&
            earlier.target === press.target)
        : !!earlier && isSameTap(earlier.press, press);
  }

  root.addEventListener('pointerdown', note, true);
  root.addEventListener('keydown', note, true);
  // The second press would otherwise take the focus from the field that the first has opened.
  root.addEventListener(
    'mousedown',
    (event) => accepted?.isButton && isSecond(event) && event.preventDefault(),
    true,
  );
  root.addEventListener(
    'click',
    (event) => {
      const isDropped = isSecond(event) && appliesTo(event.target);
      isRepeat = false;
      if (isDropped) {
        event.preventDefault();
        event.stopImmediatePropagation();
      } else if (latest)
        accepted = { ...latest, isButton: !!closest(event.target, 'button') && appliesTo(event.target) };
    },
    true,
  );
}
