// Gives the demo two apps with a month of example events, two items with figures, and a page that sends its own.
import { call } from './demo-api.js';
import { DAY, exampleVisits, SHIPPED } from './demo-events.js';
import { serveOnLoopback } from './loopback-server.js';

const FUNNEL_STEPS = { basket: 'Basket', address: 'Address', payment: 'Payment', paid: 'Paid' };

const QUESTIONS = [
  { id: 'ease', type: 'rating', title: 'How easy was it to order?', required: true },
  {
    id: 'room',
    type: 'single_choice',
    title: 'Where will the lamp go?',
    options: ['Hallway', 'Kitchen', 'Garden'].map((label) => ({ id: label.toLowerCase(), label })),
  },
  { id: 'wish', type: 'text', title: 'What should we do better?' },
];

/**
 * @param {string} url Copper's.
 * @param {string} siteUrl
 * @param {string} session
 * @returns {Promise<string>} The example page.
 */
export async function openAnalytics(url, siteUrl, session) {
  /** @type {(method: string, path: string, body?: object) => Promise<any>} */
  const site = (method, path, body) => call(method, siteUrl + path, session, body);
  if ((await site('GET', '/apps')).data.length === 0) await addExamples(url, site);

  // A key is shown only once, so each start replaces the page's.
  const [website] = (await site('GET', '/apps')).data;
  for (const { id, type } of (await site('GET', `/apps/${website.id}/keys`)).data)
    if (type === 'client') await site('DELETE', `/app-keys/${id}`, {});
  const { key } = await site('POST', `/apps/${website.id}/keys`, { type: 'client' });
  const page = `<!doctype html><html lang="en"><title>Example page</title>
<script src="${url}/v1/script.js" data-key="${key}" data-version="2.5.0" defer></script>
<h1>Example page</h1><p>Watch these arrive in the dashboard, under Analytics, Events, Live.</p>
<button onclick="copperAnalytics.step('basket')">Add to the basket</button>
<button onclick="throw new Error('Example error')">Throw an error</button>`;
  return serveOnLoopback((_, response) =>
    response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' }).end(page),
  );
}

/** @type {(url: string, site: (method: string, path: string, body?: object) => Promise<any>) => Promise<void>} */
async function addExamples(url, site) {
  const now = Date.now();
  const visits = exampleVisits(now);
  const website = await site('POST', '/apps', { name: 'Example website', platform: 'web' });
  const mobile = await site('POST', '/apps', { name: 'Example iPhone app', platform: 'apple' });
  for (const app of [website, mobile]) {
    const { key } = await site('POST', `/apps/${app.id}/keys`, { type: 'import' });
    const events = visits.flatMap(({ isMobile, events }) => (isMobile === (app === mobile) ? events : []));
    while (events.length > 0)
      await call('POST', `${url}/v1/import`, key, { events: events.splice(0, 1_000) });
  }

  await site('POST', '/metrics', {
    slug: 'photo-load',
    name: 'Loading photographs',
    description: "From opening a lamp's page until its photographs are shown.",
  });
  await site('POST', '/metrics', {
    slug: 'payment',
    name: 'Payment',
    description: 'From pressing Pay until the bank answers.',
  });
  const steps = Object.entries(FUNNEL_STEPS).map(([stepName, name]) => ({ name, stepName }));
  const funnel = await site('POST', '/funnels', { name: 'Checkout', steps });

  const dayOf = (/** @type {number} */ daysAgo) => new Date(now - daysAgo * DAY).toISOString().slice(0, 10);
  const photos = await site('POST', '/roadmap-items', {
    title: 'Smaller photographs',
    status: 'completed',
    date: dayOf(SHIPPED.fasterPhotos),
    description: 'Send each screen a photograph of the size that it can show.',
  });
  await site('POST', `/roadmap-items/${photos.id}/measures`, { metric: 'photo-load' });
  const [checkout] = (await site('GET', '/roadmap-items?q=guest+checkout&status=completed')).data;
  const measure = await site('POST', `/roadmap-items/${checkout.id}/measures`, { funnelId: funnel.id });
  await site('PATCH', `/measures/${measure.id}`, { shippedOn: dayOf(SHIPPED.guestCheckout) });

  await site('POST', '/questionnaires', {
    slug: 'after-checkout',
    name: 'After checkout',
    questions: QUESTIONS,
  });
  const { key } = await site('POST', `/apps/${mobile.id}/keys`, { type: 'client' });
  for (const [index, ease] of [5, 4, 5, 3, 4].entries()) {
    const user_id = `user-${index + 1}`;
    const answers = {
      ease,
      room: index % 3 ? 'hallway' : 'garden',
      wish: ease === 3 ? 'Show the delivery day sooner.' : '',
    };
    await call('POST', `${url}/v1/questionnaires/after-checkout/responses`, key, { user_id, answers });
    await call('POST', `${url}/v1/identity/properties`, key, {
      user_id,
      properties: { theme: index % 2 ? 'dark' : 'light' },
    });
  }
  const feedback = {
    message: 'The basket is empty after I close the app.',
    submitter_name: 'Example Shopper',
    user_id: 'user-4',
  };
  await call('POST', `${url}/v1/feedback`, key, {
    ...feedback,
    environment: 'ios',
    app_version: '2.5.0',
    device_model: 'iPhone16,1',
  });
}
