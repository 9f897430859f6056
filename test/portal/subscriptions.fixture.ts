import { newAddress } from '../support/copper.js';
import { askToSubscribe } from '../support/portal.js';

export default {
  needs: ['portal'],
  async create({ copper, site, portal, visitor }) {
    const subscriptionToken = await askToSubscribe(copper, portal, newAddress());
    await visitor.send('/verify-email', { token: subscriptionToken });
    const [{ id }] = await site.list('/portal/subscriptions');
    return { subscriptionToken, ids: { subscriptions: id }, secrets: [subscriptionToken] };
  },
  routes: {
    'POST /projects/{slug}/subscribe': { body: () => ({ email: newAddress() }) },
    'POST /projects/{slug}/verify-email': { body: ({ subscriptionToken }) => ({ token: subscriptionToken }) },
  },
};
