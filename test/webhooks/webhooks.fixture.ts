import { randomUUID } from 'node:crypto';
import { startEndpoint } from '../support/endpoint.js';
import { answer, withModules } from '../support/replies.js';
import { until } from '../support/until.js';

export default {
  needs: ['sync'],
  async create({ team, site, modules }) {
    const receiver = await startEndpoint(answer(204));
    const query = `?code=${randomUUID()}`;
    const webhookUrl = receiver.url + query;
    const webhook = await team.ok('post', '/webhooks', {
      url: webhookUrl,
      siteId: site.id,
      events: ['blog.updated'],
    });
    await site.sync(withModules({ ...modules, blog: { ...modules.blog, totalArticles: 2 } }));
    const delivery = await until(async () => (await team.list('/webhook-deliveries?status=succeeded'))[0]);
    const ids = { webhooks: webhook.id, 'webhook-deliveries': delivery.id };
    return { webhook, webhookUrl, ids, secrets: [webhook.secret, query] };
  },
  routes: {
    'POST /teams/{team}/webhooks': {
      body: ({ webhookUrl, site }) => ({ url: webhookUrl, siteId: site.id, enabled: false }),
    },
    'PATCH /teams/{team}/webhooks/{id}': { body: () => ({ events: ['sync.failing'] }) },
    'POST /teams/{team}/webhooks/{id}/rotate-secret': { body: () => ({}) },
  },
};
