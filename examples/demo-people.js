// Gives the demo's portal example users, who propose and discuss ideas.
import { JwtService } from '@nestjs/jwt';
import { call } from './demo-api.js';

const USERS = [
  { name: 'Example Hotel', properties: { plan: 'trade', revenue: 4800 } },
  { name: 'Example Studio', properties: { plan: 'trade', revenue: 1900 } },
  { name: 'Example Café', properties: { plan: 'trade', revenue: 650 } },
  { name: 'Example Shopper', properties: { plan: 'retail', revenue: 120 } },
  { name: 'Example Collector', properties: { plan: 'retail', revenue: 90 } },
];

/** `voters` are positions in USERS. The first of them proposes the idea. */
const IDEAS = [
  { title: 'Compare lamps', description: 'Show two or three side by side.', voters: [3, 4, 2] },
  { title: 'Monthly invoices', description: 'One invoice for all orders of a month.', voters: [0, 1] },
  { title: 'Spare glass for old lanterns', description: 'Mine broke, and the rest is fine.', voters: [4] },
  { title: 'Gift vouchers', description: 'I never know which lamp they would like.', voters: [2] },
];

/**
 * Signs a token for one of USERS, as the site would.
 * @param {string} secret
 * @param {number} user
 */
function tokenOf(secret, user) {
  const id = `user-${user + 1}`;
  return new JwtService({ secret }).sign(
    { ...USERS[user], sub: id, email: `${id}@example.com` },
    { expiresIn: '1h' },
  );
}

/**
 * @param {string} project The portal's address in the public API.
 * @param {string} siteUrl
 * @param {string} session
 */
export async function addIdeas(project, siteUrl, session) {
  const { secret } = await call('POST', `${siteUrl}/portal/identity-secret`, session, {});
  /** @type {(user: number, path: string, body: object) => Promise<{ id: string }>} */
  const asUser = async (user, path, body) =>
    (await call('POST', project + path, tokenOf(secret, user), body)).data;

  const ids = [];
  for (const { voters, ...idea } of IDEAS) {
    const [author = 0, ...others] = voters;
    const { id } = await asUser(author, '/ideas', idea);
    for (const user of others) await asUser(user, `/ideas/${id}/vote`, { vote_type: 'up' });
    ids.push(id);
  }
  const [comparing, invoices, , vouchers] = ids;

  await asUser(1, `/ideas/${comparing}/comments`, { body: 'We would send the comparison to our clients.' });
  await call('POST', `${siteUrl}/comments`, session, {
    ideaId: comparing,
    body: 'We like this. Which details should it show?',
    pinned: true,
  });
  await call('PATCH', `${siteUrl}/ideas/${invoices}`, session, { tags: ['trade'] });

  await asUser(3, `/ideas/${vouchers}/comments`, { body: 'By email would be enough.' });
  const { data: items } = await call('GET', `${siteUrl}/roadmap-items?q=fixed+amounts`, session);
  await call('POST', `${siteUrl}/ideas/${vouchers}/merge`, session, { itemId: items[0].id });

  await call('PUT', `${siteUrl}/portal`, session, { ideas: 'moderated' });
  await asUser(1, '/ideas', { title: 'Dimensions in inches' });
  const { id: declined } = await asUser(2, '/ideas', { title: 'A discount for my next order' });
  await call('PATCH', `${siteUrl}/ideas/${declined}`, session, { status: 'declined' });
}
