import { useCopper } from '../support/copper.js';
import { answer, withItems } from '../support/replies.js';
import { until } from '../support/until.js';

const copper = useCopper();

async function alertsTo({ login }) {
  await until(async () => (await copper.dump()).outgoing_mails === null);
  return copper.logs.flatMap(({ mail }) =>
    mail?.to === login.email && /syncing/.test(mail.subject) ? [mail] : [],
  );
}

test('admins get one mail at the third failure, with the cause and the fix, and one at the recovery', async () => {
  const owner = await copper.signUp();
  const admin = await copper.join(owner, 'admin');
  const quiet = await copper.join(owner, 'admin');
  const editor = await copper.join(owner, 'editor');
  await quiet.ok('put', '/alerts', { enabled: false });
  const site = await owner.addSite(withItems());
  const syncs = async (...replies) => {
    for (const reply of replies) await site.sync(reply);
  };

  await syncs(answer(404), answer(404), withItems(), answer(404), answer(404));
  expect(await alertsTo(owner)).toEqual([]);
  await syncs(answer(404), answer(404), answer(404));
  expect(await alertsTo(owner)).toMatchObject([
    { text: expect.stringMatching(/404 Not Found\. Check the URL's path[^]*\/sync\?site=site-/) },
  ]);

  await syncs(withItems(), withItems());
  expect((await alertsTo(admin)).map(({ subject }) => subject.replace(/^Site \w+ /, ''))).toEqual([
    'is not syncing',
    'is syncing again',
  ]);
  expect([await alertsTo(quiet), await alertsTo(editor), await quiet.read('/alerts')]).toEqual([
    [],
    [],
    { enabled: false },
  ]);
});
