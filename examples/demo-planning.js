// Plans the demo's items: assignees, categories, target dates around today, a note and two saved views.
import { call } from './demo-api.js';

const DAYS_TO_TARGET = [5, 40, -3, 75, 20, 95];

/**
 * A team that was planned by an earlier start is left as it is.
 * @param {string} teamUrl
 * @param {string} session
 */
export async function planItems(teamUrl, session) {
  if ((await call('GET', `${teamUrl}/saved-views`, session)).data.length > 0) return;
  await call('POST', `${teamUrl}/saved-views`, session, { name: 'My work', query: 'assignee=me' });
  await call('POST', `${teamUrl}/saved-views`, session, {
    name: 'Next to ship',
    query: 'view=table&status=in-progress&sort=targetDate',
  });

  const [member] = (await call('GET', `${teamUrl}/members`, session)).data;
  /** @type {{ data: Array<{ id: string, siteId: string, tags: string[] }> }} */
  const { data: items } = await call(
    'GET',
    `${teamUrl}/roadmap-items?source=synced&status=proposed,in-progress`,
    session,
  );
  for (const [index, { id, siteId, tags }] of items.entries()) {
    const days = DAYS_TO_TARGET[index % DAYS_TO_TARGET.length] ?? 0;
    await call('PATCH', `${teamUrl}/sites/${siteId}/roadmap-items/${id}/planning`, session, {
      assigneeId: index % 2 === 0 ? member.id : null,
      category: tags.includes('checkout') ? 'Buying' : 'Discovery',
      targetDate: new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10),
      notes: 'An example note. The site does not send it, and no sync changes it.',
    });
  }
}
