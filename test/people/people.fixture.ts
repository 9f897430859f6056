import { newAddress } from '../support/copper.js';
import { signInByMail } from '../support/portal.js';

const S = '/teams/{team}/sites/{site}';
const P = '/projects/{slug}';

const addPerson = (site) => site.ok('post', '/people', { email: newAddress() });

export default {
  needs: ['portal'],
  async create({ copper, site, portal }) {
    const { id } = await addPerson(site);
    await site.ok('patch', `/people/${id}`, { email: newAddress() });
    await signInByMail(copper, portal.visitor(), newAddress());
    return { duplicate: await addPerson(site), ids: { people: id } };
  },
  routes: {
    [`POST ${S}/people`]: { body: () => ({ email: newAddress() }) },
    [`PATCH ${S}/people/{id}`]: { body: () => ({ tags: ['beta'] }) },
    [`POST ${S}/people/{id}/merge`]: {
      body: ({ duplicate }) => ({ personId: duplicate.id }),
      endsAccess: true,
    },
    [`POST ${S}/people-imports`]: { file: 'email\nimported@example.com' },
    [`POST ${P}/sign-in`]: { body: () => ({ email: newAddress() }) },
    [`POST ${P}/sign-in/code`]: {
      async prepare(tenant) {
        const email = newAddress();
        tenant.visitor = tenant.portal.visitor();
        await tenant.visitor.send('/sign-in', { email });
        tenant.signIn = { email, code: /(?<=: )\d{6}/.exec((await tenant.copper.mailTo(email)).text)[0] };
      },
      body: ({ signIn }) => signIn ?? { email: newAddress(), code: '000000' },
      endsAccess: true,
    },
    [`PATCH ${P}/me`]: {
      prepare: (tenant) => (tenant.personToken = tenant.portal.tokenFor('profile')),
      body: () => ({ name: 'Example' }),
      endsAccess: true,
    },
    [`DELETE ${P}/me`]: { endsAccess: true },
  },
};
