// For the widget, the script for a site's own forms, and the dashboard.

/** The usual time for a double click. */
const DOUBLE_PRESS_MS = 500;
const FINGER_WIDTH_PX = 40;

/**
 * Drops the second click of a double click, a double tap or a doubled key. If the first was quick to take effect, the second
 * would undo it, or press whatever has taken its place.
 */
export function ignoreSecondPresses(
  root: GlobalEventHandlers,
  appliesTo: (target: EventTarget | null) => boolean = () => true,
): void {
  let last: PointerEvent | KeyboardEvent | undefined;
  let lastTarget: EventTarget | null = null;
  let isSecond = false;
  let hasPressedButton = false;

  function note(event: PointerEvent | KeyboardEvent): void {
    // The space bar clicks once, when it is let go.
    if (event instanceof KeyboardEvent && event.repeat && event.key === ' ') return;
    const isSoon = !!last && event.timeStamp - last.timeStamp < DOUBLE_PRESS_MS;
    isSecond =
      event instanceof KeyboardEvent
        ? event.repeat ||
          (isSoon && last instanceof KeyboardEvent && last.key === event.key && lastTarget === event.target)
        : // Not every browser counts taps as it counts clicks.
          isSoon &&
          event.pointerType === 'touch' &&
          last instanceof PointerEvent &&
          last.pointerType === 'touch' &&
          Math.hypot(event.clientX - last.clientX, event.clientY - last.clientY) < FINGER_WIDTH_PX;
    last = event;
    // An event forgets a target in a shadow tree once it has been dispatched.
    lastTarget = event.target;
  }

  root.addEventListener('pointerdown', note, true);
  root.addEventListener('keydown', note, true);
  // The second press would otherwise take the focus from the field that the first has opened.
  root.addEventListener(
    'mousedown',
    (event) => hasPressedButton && (isSecond || event.detail > 1) && event.preventDefault(),
    true,
  );
  root.addEventListener(
    'click',
    (event) => {
      const isDropped = event.isTrusted && (isSecond || event.detail > 1) && appliesTo(event.target);
      isSecond = false;
      if (!isDropped) {
        hasPressedButton =
          event.target instanceof Element && !!event.target.closest('button') && appliesTo(event.target);
        return;
      }
      event.preventDefault();
      event.stopImmediatePropagation();
    },
    true,
  );
}
