// Opens a site of the demo to the public, with made-up entries, votes, ideas and feedback.
import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { call } from './demo-api.js';
import { importExamples } from './demo-imports.js';
import { addIdeas } from './demo-people.js';

/**
 * Gives the address of the public page. A portal that was set up by an earlier start is left as it is.
 * @param {string} server
 * @param {string} siteUrl
 * @param {string} session
 * @returns {Promise<string>}
 */
export async function openPortal(server, siteUrl, session) {
  const before = await call('GET', `${siteUrl}/portal`, session);
  if (before.version > 0) return before.url;

  await importExamples(siteUrl, session);
  const milestones = [
    { phase: 1, name: 'Easier buying' },
    { phase: 2, name: 'Easier choosing' },
  ];
  const logoId = await uploadLogo(siteUrl, session);
  const { url, slug } = await call('PUT', `${siteUrl}/portal`, session, {
    enabled: true,
    slug: 'lantern-shop',
    color: '#1f5f5b',
    milestones,
    logoId,
    iconId: logoId,
    description: 'What we are building, and what you have asked for.',
    links: [{ label: 'Shop', url: 'https://lantern-shop.example' }],
    ideas: 'open',
    comments: 'open',
    attachments: true,
    showsPlanning: true,
  });
  const project = `${server}/api/v1/projects/${slug}`;
  /** @type {(path: string, body: object) => Promise<any>} */
  const asVisitor = (path, body) =>
    call('POST', project + path, '', body, { 'x-pulse-user-id': randomUUID() });

  /** @type {{ data: Array<{ id: string, feature_name: string, feature_status: string }> }} */
  const { data: items } = await call('GET', `${project}/roadmap`, '');
  for (const [index, { id }] of items.entries())
    for (let votes = 0; votes < 2 + ((index * 5) % 7); votes++)
      await asVisitor(`/roadmap/${id}/vote`, { vote_type: 'up' });

  await call('POST', `${siteUrl}/changelog-entries`, session, {
    title: 'Photographs load faster',
    summary: 'Product pages now send smaller images to phones.',
    type: 'improvement',
    publishedAt: new Date(Date.now() - 9 * 86_400_000),
  });
  await call('POST', `${siteUrl}/changelog-entries`, session, {
    title: 'Check out without an account',
    summary: 'An address and a way to pay are all that an order needs.',
    content: '- Your basket is kept for **30 days**.\n- You can still make an account afterwards.',
    release: '2.4',
    itemId: items.find(({ feature_status }) => feature_status === 'completed')?.id,
    highlighted: true,
    status: 'published',
  });
  await call('POST', `${siteUrl}/announcements`, session, {
    title: 'Stocktaking on Monday.',
    message: 'Orders from that day are sent on Tuesday.',
    type: 'warning',
  });
  await asVisitor('/feedback', {
    title: 'Filter lamps by bulb fitting',
    description: 'I only want to see those that take E14.',
    category: 'feature',
  });
  const { data: bug } = await asVisitor('/feedback', {
    title: 'The basket forgets my postcode',
    description: 'It is empty again whenever I change a quantity.',
    category: 'bug',
  });
  await call('POST', `${siteUrl}/feedback/${bug.id}/messages`, session, {
    message: 'Thank you. Which browser do you use?',
  });
  await addIdeas(project, siteUrl, session);
  return url;
}

/**
 * Gives the address of the page that shows two sites together.
 * @param {string} teamUrl
 * @param {string} session
 * @returns {Promise<string>}
 */
export async function openTeamPage(teamUrl, session) {
  const before = await call('GET', `${teamUrl}/portal`, session);
  if (before.version > 0) return before.url;

  await call('PUT', `${teamUrl}/sites/tide-tables/portal`, session, { enabled: true, slug: 'tide-tables' });
  const siteIds = [];
  for (const slug of ['lantern-shop', 'tide-tables'])
    siteIds.push((await call('GET', `${teamUrl}/sites/${slug}`, session)).id);
  return (await call('PUT', `${teamUrl}/portal`, session, { enabled: true, slug: 'demo', siteIds })).url;
}

/**
 * @param {string} siteUrl
 * @param {string} session
 * @returns {Promise<string>}
 */
async function uploadLogo(siteUrl, session) {
  const form = new FormData();
  const logo = await readFile(new URL('sites/lantern-shop/logo.png', import.meta.url));
  form.append('files', new Blob([logo]), 'logo.png');
  return (await call('POST', `${siteUrl}/uploads`, session, form)).uploads[0].id;
}
