import { useMessaging } from '../support/messaging.js';
import { until } from '../support/until.js';

const { copper, open } = await useMessaging();

const sendTimesOf = async (site) =>
  (
    await copper.database.query(
      'SELECT sent_at FROM message_deliveries WHERE site_id = $1 ORDER BY sent_at',
      [site.id],
    )
  ).map(({ sent_at }) => sent_at.getTime());

test("Telegram's gap between two messages to one chat holds when another process sends the second", async () => {
  const site = await open();
  await site.bot('telegram');
  await site.addDevice('telegram');
  await site.send({ text: 'First' });
  await copper.restart();
  const first = (await sendTimesOf(site)).at(-1);
  // However long the restart took, the second message comes due just after the first was sent.
  copper.clock.advance(first - copper.clock.now());
  await site.send({ text: 'Second' });

  const second = (await sendTimesOf(site)).at(-1);
  expect(second - first).toBeGreaterThanOrEqual(1_000);
});

test("two processes together stay within a bot's 25 messages a second", async () => {
  const replica = await copper.replica();
  const site = await open();
  const bot = await site.bot('telegram');
  for (let chat = 0; chat < 30; chat += 1) await site.addDevice('telegram');
  await site.idle();
  const start = performance.now();
  await site.start({ text: 'News' });
  await until(
    () => (
      copper.poll(),
      replica.poll(),
      bot.messages.filter(({ text }) => text.includes('News')).length === 30
    ),
  );
  await replica.stop();

  expect(performance.now() - start).toBeGreaterThanOrEqual((29 * 1_000) / 25);
});
