import { Webhook } from 'standardwebhooks';
import { click, fill, sees, useBrowser } from '../support/browser.js';
import { useCopper } from '../support/copper.js';
import { aPost, startPortal } from '../support/featurebase.js';
import { startReceiver } from '../support/receiver.js';
import { answer } from '../support/replies.js';
import { until } from '../support/until.js';

const copper = useCopper();
const open = useBrowser();

test('a webhook is added, tested and replayed, and alerts are switched off', async () => {
  const team = await copper.signUp();
  const receiver = await startReceiver(answer(500));
  const page = await open(`${copper.url}/teams/${team.slug}/settings/webhooks`, team.token);
  await click(page, 'New webhook');
  await fill(page, { URL: receiver.url });
  await page.getByLabel('New snapshot').uncheck();
  await click(page, 'Add the webhook');
  const secret = await page.getByLabel('Your secret').inputValue();
  await click(page, 'Done');
  await sees(page, '8 events');

  await click(page, 'Test');
  await sees(page.getByRole('alert'), 'answered 500');
  receiver.respond = answer(204);
  await click(page, 'View');
  await click(page, 'Send it again');
  await sees(page.getByRole('table'), /^Received$/);
  expect(new Webhook(secret).verify(receiver.messages[1].body, receiver.messages[1].headers).type).toBe(
    'webhook.test',
  );

  await click(page, 'Account');
  await page.getByRole('checkbox', { name: 'Mail me' }).click();
  await until(async () => !(await team.read('/alerts')).enabled);
});

test('a failing webhook stays failing when it is saved, and its delivery is listed as failed', async () => {
  const site = await copper.site();
  const { team } = site;
  const receiver = await startReceiver(answer(500));
  await team.ok('post', '/webhooks', { url: `${receiver.origin}/old?key=hush` });
  await site.addItem();
  await until(async () => (await team.read('/attention')).failingWebhooks === 1);
  const page = await open(`${copper.url}/teams/${team.slug}`, team.token);
  await sees(page, '1 webhook failing');
  await page.getByRole('link', { name: 'Review' }).click();

  await click(page, 'Edit');
  await fill(page, { URL: `${receiver.origin}/new?…` });
  await click(page, 'Save');
  await sees(page, `${receiver.origin}/new?…`);
  await sees(page, /^Failing$/);
  await page.getByLabel('Status').selectOption('Waiting');
  await sees(page, 'No deliveries');
  await page.getByLabel('Status').selectOption('Failed');
  await sees(page.getByRole('table'), 'Failed, will retry');

  receiver.respond = answer(204);
  await click(page, 'Test');
  await sees(page, /^Active$/);
  expect(receiver.messages.at(-1).path).toBe('/new?key=hush');
});

test('a Featurebase portal is connected as the source', async () => {
  const site = await copper.site();
  const portal = await startPortal([aPost('a', { upvotes: 41 })]);
  const page = await open(`${copper.url}/teams/${site.team.slug}/sites/${site.slug}/connect`, site.token);
  await click(page, 'Featurebase portal');
  await fill(page, { URL: portal.origin });
  await click(page, 'Test connection');
  await sees(page, '1 item');
  await click(page, 'Save and sync');
  await click(page, 'Post a');
  await sees(page, 'Open in Featurebase');
  await sees(page, /^41$/);
});
