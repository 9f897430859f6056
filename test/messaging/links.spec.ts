import { DAY } from '../support/copper.js';
import { pathOf, useMessaging } from '../support/messaging.js';

const { copper, smtp, open } = await useMessaging();
const CONTENT = {
  url: 'https://shop.example/sale',
  buttons: [[{ text: 'Yes', data: 'yes' }], [{ text: 'Terms', url: 'https://shop.example/terms' }]],
};

let site;
let addresses;
let people;
beforeEach(async () => {
  site = await open();
  await site.ok('put', '/channels/mail', {});
  addresses = await site.addMailboxes(2);
  people = (await site.list('/people')).toSorted(
    (a, b) => addresses.indexOf(a.email) - addresses.indexOf(b.email),
  );
  // A session would not outlast the retention.
  site = {
    ...site,
    ...site.as((await site.team.addKey({ scopes: ['people:write', 'messages:write'] })).key),
  };
});

/** Where each counted link in the address's newest mail leads, or else its status. */
async function targetsFor(address) {
  const { text } = smtp.inbox.findLast(({ to }) => to === address);
  const links = text.match(/https:\S+\/\d+$/gm).toSorted();
  const replies = await Promise.all(links.map((link) => copper.api.get(pathOf(link))));
  return replies.map(({ status, headers }) => headers.location ?? status);
}

const passRetention = async () => (copper.clock.advance(181 * DAY), copper.runCleanup());
const REMOVALS = [
  ['its retention has passed', passRetention],
  ['its message is deleted', ({ id }) => site.delete(`/messages/${id}`).expect(204)],
];

describe.each(REMOVALS)('once %s', (_, remove) => {
  test.each([
    ['a broadcast', () => ({ all: true })],
    ['a message to one person', () => ({ personIds: [people[0].id] })],
  ])('the links of %s still lead to their pages', async (_, to) => {
    const message = await site.send({ ...CONTENT, to: to() });
    expect(await targetsFor(addresses[0])).toEqual([CONTENT.url, 200, 'https://shop.example/terms']);
    await remove(message);
    await copper.runCleanup();

    expect(await site.list(`/people/${people[0].id}/deliveries`)).toEqual([]);
    expect(await targetsFor(addresses[0])).toEqual([CONTENT.url, 404, 'https://shop.example/terms']);
  });

  test("a template's link leads each reader to their own page, until they are erased", async () => {
    await remove(await site.send({ url: 'https://shop.example/?who={{ person.email }}', vars: {} }));
    const own = addresses.map((address) => [`https://shop.example/?who=${encodeURIComponent(address)}`]);
    expect(await Promise.all(addresses.map(targetsFor))).toEqual(own);

    await site.delete(`/people/${people[0].id}`).expect(204);
    expect(await Promise.all(addresses.map(targetsFor))).toEqual([[404], own[1]]);
  });
});

test("an erased person's link to what everyone got still works, and is tied to nobody", async () => {
  await site.send({ url: CONTENT.url });
  await site.delete(`/people/${people[0].id}`).expect(204);
  expect(await targetsFor(addresses[0])).toEqual([CONTENT.url]);
  expect(
    await copper.database.query('SELECT person_id FROM kept_links WHERE site_id = $1', [site.id]),
  ).toEqual([{ person_id: null }]);
});

test('a merge keeps the links of both people', async () => {
  const message = await site.send({ url: CONTENT.url, to: { personIds: people.map(({ id }) => id) } });
  await site.delete(`/messages/${message.id}`).expect(204);
  await site.ok('post', `/people/${people[0].id}/merge`, { personId: people[1].id });
  expect(await Promise.all(addresses.map(targetsFor))).toEqual([[CONTENT.url], [CONTENT.url]]);
});
