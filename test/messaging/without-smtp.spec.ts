import { newAddress, useCopper } from '../support/copper.js';
import { openMessaging, PUBLIC_URL } from '../support/messaging.js';

const copper = useCopper({ COPPER_PUBLIC_URL: PUBLIC_URL });
const ONLY_LOGGED = expect.stringContaining('not set up to send mail');

test('a message that is only logged is not counted as sent, and its channel says why', async () => {
  const site = await openMessaging(copper);
  await site.ok('put', '/channels/mail', {});
  await site.addMailboxes(1);
  const message = await site.send();
  expect(message.counts).toMatchObject({ sent: 0, failed: 1 });
  expect(await site.deliveries(message)).toMatchObject([{ error: { message: ONLY_LOGGED } }]);
  expect((await site.read('/channels/mail')).error).toEqual(ONLY_LOGGED);
});

test('a follower whose mail is only logged was not told by mail', async () => {
  const site = await openMessaging(copper);
  const item = await site.addItem();
  await site.user('ada', { email: newAddress() }).vote(item);
  await site.publish({ itemId: item.id });
  await site.idle();
  expect(await site.list(`/roadmap-items/${item.id}/notifications`)).toMatchObject([
    { sentBy: 'portal', error: ONLY_LOGGED },
  ]);
});
