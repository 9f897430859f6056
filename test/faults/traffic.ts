// What people, apps and the team do during the long run. It notes what Copper has acknowledged, and checks that afterwards.
import { createHash } from 'node:crypto';
import { addApp, aMetric } from '../support/analytics.js';
import { addForm } from '../support/forms.js';
import { addCrowd, openMessaging } from '../support/messaging.js';

const DEVICES = 40;
const EVENTS_PER_BATCH = 20;

/** Each selects the rows whose stored count differs from what it counts. */
const MISCOUNTED = {
  itemVotes: `vote_tallies tally WHERE (upvotes, downvotes) <> (
    SELECT count(*) FILTER (WHERE type = 'up'), count(*) FILTER (WHERE type = 'down') FROM votes WHERE item_id = tally.item_id)`,
  ideaVotes: 'ideas WHERE upvotes <> (SELECT count(*) FROM idea_votes WHERE idea_id = ideas.id)',
  deliveries: `messages WHERE (total, sent, failed) <> (
    SELECT count(*), count(*) FILTER (WHERE status = 'sent'), count(*) FILTER (WHERE status = 'failed')
    FROM message_deliveries WHERE message_id = messages.id)`,
  dailyFigures: '(SELECT sum(sent) FROM messaging_days) days WHERE sum <> (SELECT sum(sent) FROM messages)',
  tickets: 'ticket_counters WHERE last_number <> (SELECT count(DISTINCT number) FROM feedback)',
  threads: '(SELECT count(*) FROM feedback) threads WHERE count <> (SELECT count(*) FROM form_submissions)',
};

export async function startTraffic(cluster, providers) {
  const site = await openMessaging(cluster, providers);
  const browser = await addCrowd(cluster, providers, site, DEVICES / 2);
  const item = await site.addItem();
  const form = await addForm(cluster, site, { opensThread: true });
  const app = await addApp(cluster, site);
  await site.ok('put', '/analytics', { eventRetentionDays: 3650, metricRetentionDays: 3650 });
  // A key, since a session would not last a long run's days.
  const team = site.as((await site.team.addKey({ scopes: ['write'] })).token);

  /** Rows that must exist in the end, by the kind of request that was acknowledged. */
  const promised = [];
  const unexpected = [];
  const batches = [];
  const exactlyOne = (kind, rows, ...values) => promised.push({ kind, rows, values, count: 1 });

  /** Gives the body of a success. A fault may cut the request off, or be reported as a 503, and nothing else. */
  async function attempt(request) {
    const response = await request.catch(() => null);
    if (!response || response.status === 503) return null;
    if (response.status < 300) return response.body;
    unexpected.push(`${request.method} ${request.url}: ${response.status} ${response.text}`);
    return null;
  }

  async function mergePeople(step) {
    const tags = [`kept-${step}`, `merged-${step}`];
    const kept = await attempt(team.post('/people', { externalId: `member-${step}`, tags: [tags[0]] }));
    const merged = await attempt(team.post('/people', { email: `${step}@example.com`, tags: [tags[1]] }));
    if (kept) exactlyOne('person', 'people WHERE $1 = ANY(tags)', tags[0]);
    if (merged) exactlyOne('person', 'people WHERE $1 = ANY(tags)', tags[1]);
    if (kept && merged && (await attempt(team.post(`/people/${kept.id}/merge`, { personId: merged.id }))))
      exactlyOne('merge of people', 'people WHERE tags @> $1', tags);
  }

  /** A visitor takes part, and then signs in as a user who has voted for the same item. */
  async function takePart(step) {
    const visitor = site.visitor();
    const key = createHash('sha256').update(`${site.id}:${visitor.id}`).digest('hex').slice(0, 32);
    const user = `user-${step}`;
    const token = site.tokenFor(user, { exp: Math.floor(cluster.clock.now() / 1000) + 7 * 86_400 });
    const vote = (voter) => attempt(voter.post(`/roadmap/${item.id}/vote`, { vote_type: 'up' }));
    const voters = 'people WHERE (visitor_key = $1 OR external_id = $2)';

    const [asVisitor, asUser] = await Promise.all([vote(visitor), vote(site.anyone.as(token))]);
    if (asVisitor || asUser)
      exactlyOne(
        'vote',
        `(SELECT FROM votes WHERE person_id IN (SELECT id FROM ${voters}) LIMIT 1) vote`,
        key,
        user,
      );
    const idea = (await attempt(visitor.post('/ideas', { title: `Idea ${step}` })))?.data;
    if (idea)
      exactlyOne(
        'idea',
        `ideas WHERE id = $3 AND person_id IN (SELECT id FROM ${voters})`,
        key,
        user,
        idea.id,
      );

    const [hasSignedIn, isIdeaMerged] = await Promise.all([
      attempt(visitor.as(token).get('/roadmap')),
      idea && step % 2 === 0 && attempt(team.post(`/ideas/${idea.id}/merge`, { itemId: item.id })),
    ]);
    if (hasSignedIn) exactlyOne('merge of a visitor', voters, key, user);
    if (isIdeaMerged)
      exactlyOne('merge of an idea', 'ideas WHERE id = $1 AND merged_into_item_id = $2', idea.id, item.id);
  }

  async function submit(step) {
    const message = `Submission ${step}.`;
    if (await attempt(form.post({ message })))
      exactlyOne('submission', 'form_submissions WHERE strpos(fields, $1) > 0', message);
  }

  async function sendEvents() {
    const events = Array.from({ length: EVENTS_PER_BATCH }, () => aMetric('complete', 5));
    batches.push(events);
    if (!(await attempt(app.client.post('/ingest', { events })))) return;
    const values = [events.map(({ client_event_id }) => client_event_id)];
    promised.push({
      kind: 'events',
      rows: 'analytics_events WHERE client_event_id = ANY($1)',
      values,
      count: EVENTS_PER_BATCH,
    });
  }

  async function broadcast(step) {
    const message = await attempt(
      team.post('/messages', { to: { all: true }, text: `News ${step}`, ttlSeconds: 28 * 86_400 }),
    );
    if (message) exactlyOne('broadcast', 'messages WHERE id = $1', message.id);
  }

  return {
    /** The quick ones are repeated, so that a fault can find one of them under way. */
    act: (step) =>
      Promise.all([
        mergePeople(step),
        takePart(step),
        broadcast(step),
        ...[submit, sendEvents].map(async (send) => {
          for (const turn of [0, 1, 2]) await send(3 * step + turn);
        }),
      ]),

    countWaiting: async () =>
      (await cluster.count("messages WHERE status <> 'completed'")) +
      (await cluster.count('stale_metric_days')),

    async verify() {
      expect(unexpected).toEqual([]);
      expect(new Set(promised.map(({ kind }) => kind)).size).toBe(9);
      for (const { kind, rows, values, count } of promised)
        expect([kind, values, await cluster.count(rows, values)]).toEqual([kind, values, count]);
      for (const [name, rows] of Object.entries(MISCOUNTED))
        expect([name, await cluster.count(rows)]).toEqual([name, 0]);

      const unsent = `SELECT message.name, delivery.status, error, attempts, count(*) FROM message_deliveries delivery
        JOIN messages message ON message.id = message_id WHERE delivery.status <> 'sent' GROUP BY 1, 2, 3, 4`;
      expect(await cluster.database.query(unsent)).toEqual([]);
      // Also the broadcasts that were stored though their request was cut off.
      for (const { text, sent } of await cluster.database.query(
        "SELECT content ->> 'text' AS text, sent FROM messages",
      )) {
        const reached = new Set(browser.pushes.flatMap(({ body, tag }) => (body === text ? [tag] : [])));
        expect([text, sent, reached.size]).toEqual([text, DEVICES, DEVICES]);
      }

      // An app sends a batch again if it got no answer, and may do so in any case.
      for (const events of batches) await app.ingest(...events);
      const total = batches.length * EVENTS_PER_BATCH;
      expect(await cluster.count('analytics_events')).toBe(total);
      expect((await team.read('/metrics/checkout/report?since=365d')).totalCount).toBe(total);
    },
  };
}
