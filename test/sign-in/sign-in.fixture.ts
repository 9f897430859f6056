import { createHash, randomUUID } from 'node:crypto';

const S = '/teams/{team}/sites/{site}';
const NOT_AUDITED = "It is the site's user who signs in, and no member acts.";

async function confirm({ copper, ids }) {
  await copper.database.query(
    "UPDATE bot_sign_ins SET status = 'completed', code_hash = $2, person_id = $3, channel = 'max', chat_id = '1' WHERE id = $1",
    [ids['bot-sign-ins'], createHash('sha256').update(ids['bot-sign-ins']).digest('hex'), ids.codeOwner],
  );
}

export default {
  needs: ['messaging'],
  async create({ copper, team, site, ids }) {
    const db = await copper.service('platform/database/database', 'Database');
    const registry = await copper.service('messaging/channels/channel-registry', 'ChannelRegistry');
    const own = { teamId: team.id, siteId: site.id, createdAt: new Date() };
    // Saving it through the API would call Max.
    const id = randomUUID();
    const encryptedCredentials = registry.seal({ teamId: team.id, id }, { botToken: 'unused' });
    await db.channel.create({
      data: {
        ...own,
        id,
        kind: 'max',
        enabled: true,
        details: { username: 'example_bot' },
        encryptedCredentials,
        updatedAt: own.createdAt,
      },
    });
    await site.ok('put', '/sign-in', { botEnabled: true, callbackUrl: 'https://example.com/signed-in' });
    const signIn = await site.ok('post', '/bot-sign-ins', {});
    const { personId } = await site.read(`/devices/${ids.devices}`);
    await db.oneTimeCode.create({ data: { ...own, personId, codeHash: 'hash', attempts: 5 } });
    return { ids: { 'bot-sign-ins': signIn.id, codeOwner: personId } };
  },
  routes: {
    [`PUT ${S}/sign-in`]: { body: () => ({ buttonText: 'Back to the shop' }) },
    [`POST ${S}/bot-sign-ins`]: { body: () => ({ state: 'abc' }), notAudited: NOT_AUDITED },
    [`POST ${S}/bot-sign-ins/{id}/poll`]: { notAudited: NOT_AUDITED },
    [`POST ${S}/bot-sign-ins/exchange`]: {
      prepare: confirm,
      body: ({ ids }) => ({ code: ids['bot-sign-ins'] }),
      notAudited: NOT_AUDITED,
    },
    [`POST ${S}/one-time-codes`]: {
      body: ({ ids }) => ({ personId: ids.codeOwner }),
      notAudited: NOT_AUDITED,
    },
    [`POST ${S}/one-time-codes/verify`]: {
      body: ({ ids }) => ({ personId: ids.codeOwner, code: '000000' }),
      notAudited: NOT_AUDITED,
    },
  },
};
