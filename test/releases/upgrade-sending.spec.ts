// What 0.2.0 stored about sending. The rows are put into its schema as it would have stored them.
import { useUpgraded } from '../support/upgraded.js';

const ids = {};
const upgraded = useUpgraded('0.2.0', async ({ copper, copy }) => {
  const { query } = copper.database;
  const steps = ['One', 'Two', 'Three'].map((text) => ({ text, delayDays: 365 }));
  [{ id: ids.sequence }] = await query('UPDATE sequences SET steps = $1 RETURNING id', [
    JSON.stringify(steps),
  ]);
  await query('UPDATE sequence_enrollments SET step = 1');
  await copy('messages', {
    source: 'sequence',
    source_key: `sequence:${ids.sequence}:0`,
    status: 'ongoing',
    sent: 7,
  });

  const aDelivery = (fields) => copy('message_deliveries', { receipt_token: crypto.randomUUID(), ...fields });
  const greeting = await copy('messages', { source: 'welcome', source_key: 'welcome', status: 'ongoing' });
  await aDelivery({ message_id: greeting });
  await query('UPDATE messaging_days SET sent = 2, clicked = 1');

  for (const [name, error] of [
    ['stopped', 'Twilio answered 400: 21610'],
    ['invalid', 'Twilio answered 400: 21211'],
  ]) {
    const ended = { ended_at: new Date(), end_reason: 'gone', preferences_token: crypto.randomUUID() };
    ids[name] = await copy('devices', { channel: 'sms', address: name, address_hash: name, ...ended });
    await aDelivery({ device_id: ids[name], channel: 'sms', status: 'failed', error });
  }
});

test('people keep their place in a sequence, and its steps their figures, when a step is then removed', async () => {
  const { site, copper } = upgraded;
  const path = `/sequences/${ids.sequence}`;
  const { steps } = await site.read(path);
  expect(await copper.database.query('SELECT source_key FROM messages WHERE sent = 7')).toEqual([
    { source_key: `sequence:${ids.sequence}:${steps[0].id}` },
  ]);

  const edited = await site.ok('patch', path, {
    steps: steps.slice(1).map(({ text, delayDays }) => ({ text, delayDays })),
  });
  expect(edited.steps.map(({ id }) => id)).toEqual([steps[1].id, steps[2].id]);
  expect(
    await copper.database.query('SELECT passed_step_ids::text[] AS passed FROM sequence_enrollments'),
  ).toEqual([{ passed: [steps[0].id] }]);
});

test('the click rate leaves out the greetings of earlier days', async () => {
  expect(await upgraded.site.read('/messaging/stats?days=366')).toMatchObject({ sent: 2, clickRate: 1 });
});

test('a number that has sent STOP counts as unsubscribed, and an invalid one does not', async () => {
  const reasonOf = async (id) =>
    (await upgraded.copper.database.query('SELECT end_reason FROM devices WHERE id = $1', [id]))[0]
      .end_reason;
  expect([await reasonOf(ids.stopped), await reasonOf(ids.invalid)]).toEqual(['unsubscribed', 'gone']);
});
