// Each folder here holds a small database of one release, and what that release answered from it. They are never edited.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Webhook } from 'standardwebhooks';
import { Copper } from '../support/copper.js';
import { startEndpoint } from '../support/endpoint.js';
import { createDatabase } from '../support/postgres.js';
import { scratchFolder } from '../support/processes.js';
import { startReceiver } from '../support/receiver.js';
import { anItem, withItems } from '../support/replies.js';

const [{ restoreBackup }, { migrate }, { readEnvironment }] = await Promise.all(
  ['backup/restore-backup', 'platform/database/migrate', 'platform/config/environment'].map(importBuilt),
);

describe.each(readdirSync('test/releases').filter((name) => /^\d/.test(name)))(
  'the data of %s',
  (release) => {
    const backup = readFileSync(`test/releases/${release}/backup.txt`, 'utf8');
    const read = (file) =>
      JSON.parse(readFileSync(`test/releases/${release}/${file}`, 'utf8'), (name, value) => {
        // A role gains the permissions of new features, in no particular order.
        if (name === 'permissions') return expect.arrayContaining(value);
        // This server has no SMTP_URL, which a mail channel now says.
        if (value?.kind === 'mail' && 'error' in value)
          return { ...value, error: expect.stringContaining('SMTP_URL') };
        // A key's scopes are spelled out once `read` and `write` stand for more. A test below checks them.
        return value?.prefix && value.scopes ? { ...value, scopes: expect.any(Array) } : value;
      });
    const expected = read('expected.json');
    const header = JSON.parse(backup.split('\n', 1)[0]);
    const copper = new Copper({
      COPPER_ENCRYPTION_KEYS: header.encryptionKeys.join(),
      COPPER_JWT_SECRET: header.jwtSecret,
      COPPER_PUBLIC_URL: 'https://copper.example',
    });
    const signIn = async () =>
      copper.api.as((await copper.api.ok('post', '/api/v1/auth/login', expected.login)).token);

    beforeAll(async () => {
      const file = join(scratchFolder(), 'backup');
      writeFileSync(file, gzipSync(backup));
      copper.database = await createDatabase('');
      await restoreBackup(readEnvironment({ ...copper.variables, DATABASE_URL: copper.database.url }), file);
      await migrate(copper.database.url, { info() {} });
      copper.clock.advance(Date.parse(header.createdAt) - Date.now());
      await copper.start({ COPPER_ROLE: 'api' });
      // A worker would do this, but it would also send the mail and the webhooks that are waiting.
      const upgrades = await copper.service('sites/site-upgrade.service', 'SiteUpgradeService');
      for (const site of await copper.database.query(
        'SELECT team_id AS "teamId", site_id AS "siteId" FROM site_upgrades',
      ))
        await upgrades.upgrade(site);
    });
    afterAll(() => copper.stop().then(() => copper.database.drop()));

    test('keeps its rows', async () => {
      const tables = backup.slice(backup.indexOf('\n') + 1).split(/^\\\.\n/m);
      for (const [index, { name }] of header.tables.entries()) {
        const rows = await copper.database.query(`SELECT FROM ${name}`);
        expect([name, rows.length]).toEqual([name, tables[index].split('\n').length - 1]);
      }
    });

    test('gives every field that it gave then', async () => {
      const api = await signIn();
      for (const [path, body] of Object.entries(expected.replies)) {
        const reply = await api.get(path).set('x-pulse-user-id', expected.visitorId);
        expect({ path, status: reply.status, body: reply.body }).toMatchObject({ path, status: 200, body });
      }
    });

    test('exports every list and field that it exported then', async () => {
      const recorded = read('export.json');
      const teamPath = expected.sitePath.replace(/\/sites\/.*/, '');
      const { body } = await (await signIn()).get(`${teamPath}/export`).buffer().expect(200);
      // Each export adds an entry to the audit log.
      for (const exported of [recorded, body]) {
        exported.exportedAt = null;
        exported.auditLog = exported.auditLog.filter(({ action }) => action !== 'team.exported');
      }

      expect(body).toMatchObject(recorded);
    });

    // When this fails, a new scope needs a migration that replaces `read` and `write` in the stored keys.
    test('has keys that may do just what they could do then', async () => {
      const { KEY_SCOPES, scopesAllow } = await importBuilt('platform/access/permissions');
      const { enum: scopesThen } =
        read('openapi.json').components.schemas.CreateKeyDto.properties.scopes.items;
      const { scopes } = await copper.api.as(expected.apiKey).read('/api/v1/auth/whoami');
      const narrow = (all) => all.filter((scope) => scope.includes(':')).sort();
      expect(narrow(KEY_SCOPES).filter((scope) => scopesAllow(scopes, scope))).toEqual(narrow(scopesThen));
    });

    test('has webhooks that get no more kinds of event than the first release had', async () => {
      const { SITE_EVENTS } = await importBuilt('platform/events/site-events');
      const { schemas } = JSON.parse(readFileSync('test/releases/0.1.0/openapi.json', 'utf8')).components;
      const defaults = Object.keys(SITE_EVENTS).filter((type) => SITE_EVENTS[type].isDefault);
      expect([...defaults, 'webhook.test'].sort()).toEqual(
        schemas.CreateWebhookDto.properties.events.items.enum.sort(),
      );
    });

    test('still has its API key, token, webhook secrets and waiting mail', async () => {
      const endpoint = await startEndpoint(withItems(anItem()));
      const receiver = await startReceiver();
      // Through the API, another origin would need the token again.
      await copper.database.query('UPDATE integrations SET url = $1', [endpoint.url]);
      await copper.api.as(expected.apiKey).ok('post', `${expected.sitePath}/sync`);
      expect(endpoint.requests[0].url).toContain(expected.endpointToken);

      const cipher = await copper.service('webhooks/endpoints/webhook-cipher', 'WebhookCipher');
      const db = await copper.service('platform/database/database', 'Database');
      expect(cipher.decrypt(await db.webhook.findFirst(), copper.clock.now()).url.href).toBe(
        expected.webhookUrl,
      );
      const webhook = (await signIn()).below(expected.webhookPath);
      await webhook.ok('patch', '', { url: receiver.url });
      await webhook.ok('post', '/test');
      const [{ body, headers }] = await receiver.received(1);
      expect(new Webhook(expected.webhookSecret).verify(body, headers)).toHaveProperty('type');

      await copper.restart();
      copper.clock.advance(120_000);
      expect((await copper.mailTo(expected.waitingMailTo)).text).toMatch(/\d{6}/);
    });
  },
);
