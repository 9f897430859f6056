import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startEndpoint } from '../support/endpoint.js';
import { runCli, scratchFolder } from '../support/processes.js';
import { anItem, answer, withItems, withModules } from '../support/replies.js';

const checkReply = (reply, ...flags) =>
  runCli(['check', '-', ...flags], {}, { input: JSON.stringify(reply) });

test('a file is reported on, and warnings alone exit with 0 unless --strict', async () => {
  const file = join(scratchFolder(), 'reply.json');
  writeFileSync(file, JSON.stringify(withItems(anItem({ status: 'Simmering\u001b[2J' }))));
  const { code, stdout } = await runCli(['check', file]);

  expect(code).toBe(0);
  expect(stdout).toContain('warning status_unknown at modules.roadmaps.items[0].status (gift-cards)');
  expect(stdout).toContain('succeeded: 0 errors, 1 warning, 0 notices');
  expect(stdout).not.toContain('\u001b');
  expect((await runCli(['check', file, '--strict'])).code).toBe(1);
});

test('errors and failures exit with 1, and a bad command line with 2', async () => {
  expect(await checkReply(withItems(anItem(), null))).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('1 item read, 1 skipped'),
  });
  expect(await checkReply({ error: 'down' })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('failed invalid_envelope'),
  });
  expect(await checkReply(withModules({ roadmaps: 'soon' }))).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/error module_invalid.*\nfailed: 1 error/s),
  });
  expect(await runCli(['check', 'missing.json'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('ENOENT'),
  });
  expect((await runCli(['check', '-', '--auth-mode', 'magic'])).code).toBe(2);
});

test('a file above the size limit fails as too large', async () => {
  const file = join(scratchFolder(), 'reply.json');
  writeFileSync(file, JSON.stringify(withItems()).padEnd(10 * 1024 * 1024 + 1));

  expect(await runCli(['check', file])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('failed too_large'),
  });
});

test('--json gives the report and what was read', async () => {
  const { stdout } = await checkReply(
    withItems(anItem({ status: 'Simmering' })),
    '--json',
    '--status-map',
    'simmering=paused',
  );
  expect(JSON.parse(stdout)).toMatchObject({
    status: 'succeeded',
    warnings: [],
    items: [{ status: 'paused' }],
    blog: null,
  });
});

test('a URL is fetched with the auth options, and the token is not printed', async () => {
  const endpoint = await startEndpoint(withItems(anItem()));
  expect((await runCli(['check', endpoint.url], { COPPER_TOKEN: 'from-the-env' })).code).toBe(0);
  expect(endpoint.requests[0].headers.authorization).toBe('Bearer from-the-env');

  endpoint.reply = answer(401);
  const result = await runCli([
    'check',
    endpoint.url,
    '--auth-mode',
    'query',
    '--auth-name',
    'k',
    '--token',
    'from-a-flag',
  ]);
  expect(endpoint.requests[1].url).toBe('/api/copper?k=from-a-flag');
  expect(result).toMatchObject({ code: 1, stdout: expect.stringContaining('failed unauthorized') });
  expect(JSON.stringify(result)).not.toContain('from-a-flag');
});
