import { setTimeout as sleep } from 'node:timers/promises';
import { v7 as newId } from 'uuid';
import { callApi } from '#dist/cli/api-client.js';
import { mailContext } from '#dist/platform/mail/mail.feature.js';
import { Keyring, parseKey } from '#dist/platform/secrets/keyring.js';
import { formatNumber, percentile } from './support/results.js';

const BACKLOG = 100_000;
const CODES = 30;

/**
 * Times sign-in codes behind a backlog. An api process takes the requests and a worker sends the mail, which is the
 * slower arrangement, because the worker must find each code by polling.
 * @type {(testbed: import('./support/testbed.js').Testbed) => Promise<import('./support/results.js').Result[]>}
 */
export async function measureMail(testbed) {
  const smtp = await testbed.start('smtp');
  const worker = await testbed.start('copper');
  await worker.ask('serve', { ...testbed.storage, COPPER_ROLE: 'worker', SMTP_URL: await smtp.ask('url') });
  await addBacklog(testbed);

  const times = [];
  for (let code = 0; code < CODES; code += 1) {
    // Uneven, so that the requests do not fall in step with the worker's polls.
    await sleep((code * 137) % 500);
    const email = `user-${code}@example.com`;
    const start = performance.now();
    await Promise.all([
      smtp.ask('waitForMailTo', email),
      callApi(testbed.url, '/auth/send-code', { body: { email } }),
    ]);
    times.push(performance.now() - start);
  }

  const [{ unsent }] = await testbed.query('SELECT count(*)::integer AS unsent FROM outgoing_mails');
  if (unsent < BACKLOG / 2 || unsent >= BACKLOG)
    throw new Error(`${unsent} mails were left, so this measured no moving backlog.`);
  const slowest = percentile(times, 1);
  return [
    {
      work: 'Sign-in code behind 100,000 mails',
      copper: `median ${formatNumber(percentile(times, 0.5))} ms, slowest ${formatNumber(slowest)} ms`,
      target: 'slowest ≤ 2,000 ms',
      holds: slowest <= 2_000,
    },
  ];
}

/**
 * Overdue mail of 100 teams, half of it of normal priority and half bulk.
 * @param {import('./support/testbed.js').Testbed} testbed
 */
async function addBacklog({ query, encryptionKey }) {
  const keyring = new Keyring([parseKey(encryptionKey) ?? []].flat());
  const mail = JSON.stringify({ to: 'reader@example.com', subject: 'This week', text: 'News. '.repeat(100) });
  const ids = Array.from({ length: BACKLOG }, () => newId());
  await query(
    `INSERT INTO outgoing_mails (id, team_id, priority, encrypted_message, next_attempt_at, expires_at)
     SELECT id, md5((number % 100)::text)::uuid, (CASE WHEN number % 200 < 100 THEN 'normal' ELSE 'bulk' END)::work_priority,
       message, now() - interval '1 hour', now() + interval '1 day'
     FROM unnest($1::uuid[], $2::text[]) WITH ORDINALITY AS mail(id, message, number)`,
    [ids, ids.map((id) => keyring.encrypt(mail, mailContext(id)))],
  );
}
