import { createECDH, generateKeyPairSync, randomBytes, randomUUID } from 'node:crypto';
import { newAddress } from '../support/copper.js';
import { startEndpoint } from '../support/endpoint.js';
import { answer } from '../support/replies.js';
import { until } from '../support/until.js';

const S = '/teams/{team}/sites/{site}';
const P = '/projects/{slug}';
const FAR_AHEAD = '2999-01-01T00:00:00Z';

const newKey = () => `k${randomUUID().slice(0, 8)}`;
const newSubscription = ({ pushService }) => ({
  endpoint: `${pushService.origin}/${randomUUID()}`,
  keys: {
    p256dh: createECDH('prime256v1').generateKeys('base64url'),
    auth: randomBytes(16).toString('base64url'),
  },
});
const aSchedule = () => ({
  name: 'Tips',
  unit: 'week',
  startsAt: '2999-01-04T09:00',
  message: { to: { all: true }, text: 'A tip' },
});
const aSequence = () => ({
  name: 'First week',
  trigger: 'tag',
  triggerValue: 'trial',
  steps: [{ delayDays: 365, text: 'Hello' }],
});
const ownDevice = async (tenant) =>
  (tenant.ids.devices = (
    await tenant.visitor.send('/push/subscriptions', { subscription: newSubscription(tenant) })
  ).id);
const withStatus = (status) => (tenant) =>
  tenant.copper.database.query('UPDATE messages SET status = $2 WHERE id = $1', [
    tenant.ids.messages,
    status,
  ]);
const tagged = ({ site }) => site.ok('post', '/people', { tags: ['old'] });

export default {
  needs: ['people', 'portal'],
  async create({ copper, team, site, portal }) {
    const db = await copper.service('platform/database/database', 'Database');
    // It follows nothing, so no notification is sent to it later.
    const visitor = portal.visitor();
    const pushService = await startEndpoint(answer(201));
    const sms = { accountSid: 'ACexample', authToken: randomUUID(), from: '+15555550100' };
    const channel = await site.ok('put', '/channels/sms', sms);
    for (const kind of ['web-push', 'mail']) await site.ok('put', `/channels/${kind}`, {});
    await db.channelUpdate.create({
      data: { teamId: team.id, channelId: channel.id, keyHash: 'hash', createdAt: new Date() },
    });
    await site.ok('put', '/messaging', { signature: 'The team' });
    const topic = await site.ok('post', '/topics', { key: 'releases', title: 'Releases' });
    const template = await site.ok('post', '/message-templates', {
      key: 'hello',
      text: 'Hello, {{ person.name }}',
    });
    const schedule = await site.ok('post', '/message-schedules', aSchedule());
    const sequence = await site.ok('post', '/sequences', aSequence());
    await site.ok('post', '/people', { tags: ['trial'] });
    const device = await visitor.send('/push/subscriptions', {
      subscription: newSubscription({ pushService }),
    });
    await visitor.send('/preferences', { topics: { releases: true } });
    await visitor.send('/device-links', { channel: 'sms' });
    await site.ok('post', '/messages', { to: { all: true }, text: 'Sent' });
    const deleted = await site.ok('post', '/messages', {
      to: { all: true },
      text: 'Gone',
      url: 'https://example.com/',
    });
    await until(async () => (await site.delete(`/messages/${deleted.id}`)).status === 204);
    const scheduled = await site.ok('post', '/messages', {
      to: { all: true },
      text: 'Later',
      sendAt: FAR_AHEAD,
    });
    const where = { siteId: site.id, OR: [{ sendAt: { not: null } }, { leaseId: { not: null } }] };
    await until(async () => (await db.channel.count({ where })) === 0);
    const ids = {
      devices: device.id,
      topics: topic.id,
      messages: scheduled.id,
      sequences: sequence.id,
      'message-templates': template.id,
      'message-schedules': schedule.id,
    };
    return { pushService, ids, secrets: [sms.authToken] };
  },
  routes: {
    [`PUT ${S}/messaging`]: { body: () => ({ quietHours: { from: '22:00', until: '08:00' } }) },
    [`PUT ${S}/channels/{kind}`]: { body: () => ({}) },
    [`POST ${S}/channels/{kind}/test`]: { body: ({ ids }) => ({ deviceId: ids.devices }) },
    [`DELETE ${S}/channels/{kind}`]: { endsAccess: true },
    [`POST ${S}/devices`]: {
      body: (tenant) => ({ channel: 'web-push', subscription: newSubscription(tenant) }),
    },
    [`POST ${S}/device-links`]: { body: ({ ids }) => ({ channel: 'sms', personId: ids.people }) },
    [`POST ${S}/topics`]: { body: () => ({ key: newKey(), title: 'Offers' }) },
    [`PATCH ${S}/topics/{id}`]: { body: () => ({ title: 'New releases' }) },
    [`PATCH ${S}/people/{id}/topics`]: { body: () => ({ topics: { releases: true } }) },
    [`POST ${S}/person-tags/rename`]: { prepare: tagged, body: () => ({ tag: 'old', to: 'new' }) },
    [`POST ${S}/person-tags/remove`]: { prepare: tagged, body: () => ({ tag: 'old' }) },
    [`POST ${S}/message-templates`]: { body: () => ({ key: newKey(), text: 'Order {{ order }}' }) },
    [`PATCH ${S}/message-templates/{id}`]: { body: () => ({ title: 'Hello' }) },
    [`POST ${S}/message-schedules`]: { body: aSchedule },
    [`PATCH ${S}/message-schedules/{id}`]: { body: () => ({ every: 2 }) },
    [`POST ${S}/sequences`]: { body: aSequence },
    [`PATCH ${S}/sequences/{id}`]: { body: () => ({ name: 'Second week' }) },
    [`POST ${S}/messages`]: { body: () => ({ to: { all: true }, text: 'Soon', sendAt: FAR_AHEAD }) },
    [`POST ${S}/messages/reach`]: { body: () => ({ to: { all: true } }), notAudited: 'It only counts.' },
    [`POST ${S}/messages/preview`]: { body: () => ({ text: 'Soon' }), notAudited: 'It stores nothing.' },
    [`PATCH ${S}/messages/{id}`]: { body: () => ({ text: 'Much later' }) },
    [`POST ${S}/messages/{id}/pause`]: { prepare: withStatus('sending') },
    [`POST ${S}/messages/{id}/resume`]: { prepare: withStatus('paused') },
    [`POST ${P}/push/subscriptions`]: { body: (tenant) => ({ subscription: newSubscription(tenant) }) },
    [`POST ${P}/devices`]: {
      async prepare({ site }) {
        const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
        const pem = privateKey.export({ format: 'pem', type: 'pkcs8' });
        await site.ok('put', '/channels/apns', {
          privateKey: pem,
          keyId: 'EXAMPLE123',
          appleTeamId: 'EXAMPLE123',
          bundleId: 'com.example.app',
        });
      },
      body: () => ({ channel: 'apns', token: randomBytes(32).toString('hex') }),
    },
    [`DELETE ${P}/devices/{id}`]: { prepare: ownDevice },
    [`POST ${P}/device-links`]: { body: () => ({ channel: 'mail', email: newAddress() }) },
    [`POST ${P}/preferences`]: { body: () => ({ topics: { releases: false } }) },
  },
};
