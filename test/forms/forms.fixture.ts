import { newAddress } from '../support/copper.js';

const S = '/teams/{team}/sites/{site}';

const aForm = ({ team }) => {
  const recipients = [{ type: 'member', id: team.user.id }];
  return { name: 'Contact', recipients, rules: [{ action: 'deliver', recipients }] };
};

export default {
  needs: ['portal'],
  async create({ copper, site }) {
    const form = await site.ok('post', '/forms', { name: 'Contact', recipients: [] });
    await copper.api.post(`/f/${form.id}`, { message: 'Hello' }).expect(200);
    const [submission] = await site.list(`/forms/${form.id}/submissions`);
    const address = await site.ok('post', '/form-addresses', { email: newAddress() });
    return { ids: { forms: form.id, submissions: submission.id, 'form-addresses': address.id } };
  },
  routes: {
    [`POST ${S}/forms`]: { body: aForm },
    [`PATCH ${S}/forms/{id}`]: { body: aForm },
    [`PATCH ${S}/submissions/{id}`]: { body: () => ({ spam: true }) },
    [`POST ${S}/form-addresses`]: { body: () => ({ email: newAddress() }) },
  },
};
