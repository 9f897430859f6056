import { randomUUID } from 'node:crypto';
import { addApp, aMetric, anError, QUESTIONS } from '../support/analytics.js';
import { until } from '../support/until.js';

const S = '/teams/{team}/sites/{site}';

const aFunnel = () => ({ name: 'Checkout', steps: [{ name: 'Basket', stepName: 'basket' }] });
const aQuestionnaire = () => ({ slug: `survey-${randomUUID()}`, name: 'Survey', questions: QUESTIONS });

export default {
  needs: ['roadmap'],
  async create({ copper, site, ids }) {
    const app = await addApp(copper, site);
    await site.ok('put', '/analytics', { timeZone: 'Europe/Berlin' });
    // An hour that has not ended is not rolled up, and imported errors send no alert. So no job changes these rows later.
    const timestamp = new Date(copper.clock.now().getTime() + 240_000).toISOString();
    await app.import(aMetric('complete', 120, { user_id: 'user-1', timestamp }), anError('It broke'));
    await app.reserve(Buffer.from('Log'));
    const questionnaire = await site.ok('post', '/questionnaires', aQuestionnaire());
    await app.client.ok('post', `/questionnaires/${questionnaire.slug}/responses`, { answers: { score: 9 } });
    await site.ok('post', '/metrics', { slug: 'checkout', name: 'Checkout' });
    const funnel = await site.ok('post', '/funnels', aFunnel());
    const measure = await site.ok('post', `/roadmap-items/${ids['roadmap-items']}/measures`, {
      metric: 'checkout',
    });
    return {
      secrets: [app.client.token, app.importer.token],
      ids: {
        apps: app.id,
        'app-keys': app.client.id,
        'app-users': (await site.list('/app-users'))[0].id,
        issues: (await until(async () => (copper.poll(), (await site.list('/issues'))[0]))).id,
        funnels: funnel.id,
        measures: measure.id,
        questionnaires: questionnaire.id,
      },
    };
  },
  routes: {
    [`PUT ${S}/analytics`]: { body: () => ({ eventRetentionDays: 90 }) },
    [`POST ${S}/apps`]: { body: () => ({ name: 'Website', platform: 'web' }) },
    [`PATCH ${S}/apps/{id}`]: { body: () => ({ name: 'Renamed' }) },
    [`DELETE ${S}/apps/{id}`]: { endsAccess: true },
    [`POST ${S}/apps/{id}/keys`]: { body: () => ({ type: 'client' }) },
    [`POST ${S}/metrics`]: { body: () => ({ slug: `metric-${randomUUID()}`, name: 'Search' }) },
    [`PATCH ${S}/metrics/{metric}`]: { body: () => ({ name: 'Renamed' }) },
    [`POST ${S}/funnels`]: { body: aFunnel },
    [`PATCH ${S}/funnels/{id}`]: { body: aFunnel },
    [`PATCH ${S}/issues/{id}`]: { body: () => ({ status: 'resolved' }) },
    [`POST ${S}/issues/{id}/promote`]: { body: () => ({}) },
    [`POST ${S}/roadmap-items/{id}/measures`]: { body: ({ ids }) => ({ funnelId: ids.funnels }) },
    [`PATCH ${S}/measures/{id}`]: { body: () => ({ shippedOn: '2026-05-04' }) },
    [`POST ${S}/questionnaires`]: { body: aQuestionnaire },
    [`PATCH ${S}/questionnaires/{id}`]: { body: () => ({ name: 'Renamed' }) },
  },
};
