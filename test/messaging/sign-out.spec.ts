import { randomUUID } from 'node:crypto';
import { newAddress } from '../support/copper.js';
import { useMessaging } from '../support/messaging.js';
import { allMailTo, signInByMail } from '../support/portal.js';

const { copper, open } = await useMessaging();

let site;
let email;
beforeEach(async () => {
  site = await open();
  email = newAddress();
});

const statusOf = async ({ id }) => (await site.read(`/devices/${id}`)).status;

/** Each gives a browser that is subscribed and signed in, as its `visitor`. */
const WAYS = {
  'after signing in': async () =>
    site.browser({ visitor: await signInByMail(copper, site.visitor(), email) }),
  async 'before signing in'() {
    const browser = await site.browser();
    return Object.assign(browser, { visitor: await signInByMail(copper, browser.visitor, email) });
  },
  "with a site's token that has been replaced since": async () => {
    const visitor = site.visitor();
    const browser = await site.browser({ visitor: visitor.as(site.tokenFor('ada', { email })) });
    return Object.assign(browser, {
      visitor: visitor.as(site.tokenFor('ada', { email, jti: randomUUID() })),
    });
  },
  "with a site's token and no visitor id": () =>
    site.browser({ visitor: site.user('ada', { email, jti: randomUUID() }) }),
};

describe.each(Object.keys(WAYS))('a browser that has subscribed %s', (way) => {
  test('gets no reply after signing out, and the person gets it by mail', async () => {
    const browser = await WAYS[way]();
    const thread = await browser.visitor.send('/feedback', { title: 'My invoice' });
    await browser.visitor.send('/sign-out');
    await site.ok('post', `/feedback/${thread.id}/messages`, { message: 'Your card was declined.' });
    await site.idle();

    expect([browser.pushes, await statusOf(browser)]).toEqual([[], 'signed_out']);
    expect(await allMailTo(copper, email)).toMatchObject([
      { text: expect.stringContaining('Your card was declined.') },
    ]);
  });

  test("signs out without the person's other browser", async () => {
    const home = await WAYS[way]();
    const library = await WAYS[way]();
    await library.visitor.send('/sign-out');
    expect([await statusOf(home), await statusOf(library)]).toEqual(['active', 'signed_out']);
  });
});

test('signing out where nothing is subscribed ends no device', async () => {
  const home = await WAYS['after signing in']();
  await (await signInByMail(copper, site.visitor(), email)).send('/sign-out');
  const anonymous = await site.browser();
  await anonymous.visitor.send('/sign-out');
  expect([await statusOf(home), await statusOf(anonymous)]).toEqual(['active', 'active']);
});

test('a reply that was waiting for the browser goes by mail instead', async () => {
  const browser = await WAYS['after signing in']();
  browser.replies.push({ status: 503, headers: { 'retry-after': '60' } });
  const thread = await browser.visitor.send('/feedback', { title: 'My invoice' });
  await site.ok('post', `/feedback/${thread.id}/messages`, { message: 'It is paid.' });
  await site.waitFor(
    async () => (await site.list(`/people/${browser.personId}/deliveries`))[0]?.attempts === 1,
  );

  await browser.visitor.send('/sign-out');
  copper.clock.advance(120_000);
  expect([(await copper.mailTo(email)).text, browser.pushes]).toEqual([
    expect.stringContaining('It is paid.'),
    [],
  ]);
});

test("only the same person's return renews the subscription", async () => {
  const browser = await WAYS['after signing in']();
  await browser.visitor.send('/sign-out');
  const { subscription } = browser;
  const renew = (visitor) =>
    visitor.post('/push/subscriptions', {
      subscription,
      renews: { endpoint: subscription.endpoint, auth: subscription.keys.auth },
    });
  const same = site.visitor(browser.visitor.id);

  await renew(same).expect(404);
  await renew(await signInByMail(copper, same, newAddress())).expect(404);
  await renew(await signInByMail(copper, same, email)).expect(201);
  expect(await statusOf(browser)).toBe('active');
});

test.each([
  [
    'someone else signs in there',
    (browser) => signInByMail(copper, site.visitor(browser.visitor.id), newAddress()),
  ],
  [
    "the team changes the person's address",
    async ({ id }) =>
      site.ok('patch', `/people/${(await site.read(`/devices/${id}`)).personId}`, { email: newAddress() }),
  ],
])('a device also ends when %s', async (_, act) => {
  const browser = await WAYS['before signing in']();
  await act(browser);
  expect(await statusOf(browser)).toBe('signed_out');
});
