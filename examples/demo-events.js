// Makes up a month of visits to the example shop. The same days always give the same events.
import { createHash } from 'node:crypto';

export const DAY = 86_400_000;

/** How many days ago the demo's two items shipped. The figures change on those days. */
export const SHIPPED = { guestCheckout: 16, fasterPhotos: 9 };

const PAGES = ['/', '/lamps', '/lamps/brass-lantern', '/lamps/wall-light', '/gift-cards'];
const STEPS = ['basket', 'address', 'payment', 'paid'];

/**
 * @param {number} daysAgo
 * @param {number} number
 * @param {number} now
 * @returns {{ isMobile: boolean, events: object[] }}
 */
function visit(daysAgo, number, now) {
  let draws = 0;
  const random = () =>
    createHash('sha256').update(`${daysAgo} ${number} ${draws++}`).digest().readUInt32BE() / 2 ** 32;
  const isMobile = random() < 0.3;
  const variant = random() < 0.5 ? 'one-page' : 'classic';
  const release =
    daysAgo < SHIPPED.fasterPhotos ? '2.5.0' : daysAgo < SHIPPED.guestCheckout ? '2.4.0' : '2.3.1';
  const shared = {
    session_id: `example-${daysAgo}-${number}`,
    user_id:
      number < 2 ? `user-${1 + ((daysAgo + number) % 5)}` : `owl_anon_${random().toString(16).slice(2)}`,
    app_version: release,
    experiments: { 'checkout-layout': variant },
    ...(isMobile
      ? {
          environment: 'ios',
          os_version: random() < 0.7 ? '18.2' : '17.6',
          device_model: random() < 0.5 ? 'iPhone16,1' : 'iPhone14,5',
        }
      : { environment: 'web' }),
  };
  let time = now - (now % DAY) - daysAgo * DAY + random() * 0.99 * DAY;
  let screen = '/';
  /** @type {object[]} */
  const events = [];
  /** @type {(message: string, attributes?: object, level?: string) => void} */
  function log(message, attributes, level = 'info') {
    time += 6_000 + random() * 20_000;
    if (time < now)
      events.push({
        ...shared,
        message,
        level,
        screen_name: screen,
        custom_attributes: attributes,
        timestamp: new Date(time),
      });
  }

  for (let views = 1 + random() * 3; views >= 1; views -= 1) {
    screen = PAGES[Math.floor(random() ** 1.5 * PAGES.length)] ?? '/';
    log('sdk:screen_appeared');
    const usualMs = daysAgo < SHIPPED.fasterPhotos ? 420 : 900;
    if (screen.startsWith('/lamps'))
      log('metric:photo-load:complete', { duration_ms: Math.round(usualMs * (0.5 + random() ** 3 * 2)) });
  }
  if (random() < 0.2) log('Searched', { results: Math.floor(random() * 12) });
  if (!isMobile && random() < 0.03)
    log(
      "Cannot read properties of undefined (reading 'price')",
      {
        _error_type: 'TypeError',
        _error_stack:
          "TypeError: Cannot read properties of undefined (reading 'price')\n    at total (basket.js:41:18)\n    at render (basket.js:12:9)",
      },
      'error',
    );
  if (isMobile && random() < 0.06)
    log(
      `Stock of lamp ${Math.ceil(random() * 90)} could not be loaded`,
      { _error_type: 'URLError' },
      'error',
    );

  screen = '/checkout';
  const chances = [
    0.6,
    daysAgo < SHIPPED.guestCheckout ? 0.8 : 0.55,
    variant === 'one-page' ? 0.9 : 0.75,
    0.92,
  ];
  for (const [index, step] of STEPS.entries()) {
    const goesOn = random() < (chances[index] ?? 0);
    if (step === 'paid') {
      const outcome = goesOn ? {} : { error: random() < 0.7 ? 'Card declined' : 'Timeout' };
      log(
        `metric:payment:${goesOn ? 'complete' : 'fail'}`,
        { duration_ms: Math.round(1_200 + random() * 2_000), ...outcome },
        goesOn ? 'info' : 'error',
      );
    }
    if (!goesOn) break;
    log(`step:${step}`);
  }
  return { isMobile, events };
}

/** @param {number} now */
export function exampleVisits(now) {
  return Array.from({ length: 31 }, (_, daysAgo) => {
    const isWeekend = [0, 6].includes(new Date(now - daysAgo * DAY).getUTCDay());
    return Array.from({ length: (isWeekend ? 62 : 45) + ((daysAgo * 7) % 11) }, (_, number) =>
      visit(daysAgo, number, now),
    );
  }).flat();
}
