import { randomUUID } from 'node:crypto';
import { toTrigramSearchColumns } from '#dist/platform/database/folded-text.js';
import { compareSizes } from './support/sizes.js';
import { createTeam, timeRequest } from './support/team.js';

const PEOPLE_PER_IDEA = 10;
const VOTES_PER_PERSON = 3;
const CONSTANT = 2;
const LINEAR = 12;

/** Each request, and how many times as long it may take with ten times the people, ideas and votes. */
const REQUESTS = {
  people: CONSTANT,
  'people?q=user4711': CONSTANT,
  'people?q=example': CONSTANT,
  'people?q=not+there': CONSTANT,
  'people?tag=tag-7': CONSTANT,
  'ideas?sort=top': CONSTANT,
  'ideas?sort=new': CONSTANT,
  'ideas?sort=trending': CONSTANT,
  'ideas?q=lantern': CONSTANT,
  'public/ideas': CONSTANT,
  'public/ideas/similar?q=Export+the+lantern+calendar': CONSTANT,
  // A sum over any property cannot have an index, so every vote is read.
  'ideas?voterProperty=revenue': LINEAR,
};

const WORDS =
  `export lantern calendar invoice search filter theme report mobile offline share print archive comment
  language discount basket review photo delivery payment receipt profile reminder widget folder label import chart map`.split(
    /\s+/,
  );

/** @type {(number: number, count: number) => string} */
const wordsFor = (number, count) =>
  Array.from(
    { length: count },
    (_, place) => WORDS[Math.floor(((number + 1) * 7919) / 7 ** place) % WORDS.length],
  ).join(' ');

/** @type {(count: number) => number[]} */
const range = (count) => Array.from({ length: count }, (_, index) => index);

export const measurePeople = () =>
  compareSizes(REQUESTS, 10_000, async (testbed, people) => {
    const team = await createTeam(testbed, 'bench');
    const site = await team.send('POST', '/sites', { name: 'shop' });
    await team.send('PUT', '/sites/shop/portal', { enabled: true, slug: 'shop', ideas: 'open' });
    const rows = range(people).map(
      (n) => `user${n}@example.com,Example ${wordsFor(n, 2)},tag-${n % 100},${n % 997}`,
    );
    await team.upload(
      'shop',
      new Blob([['email,name,tags,revenue', ...rows].join('\n')]),
      'people.csv',
      'people',
    );
    await addIdeas(testbed, site, range(people / PEOPLE_PER_IDEA));

    // A visitor's id keeps the reply out of the cache.
    return (request) =>
      request.startsWith('public')
        ? timeRequest(request.replace('public', `${testbed.url}/api/v1/projects/shop`), {
            'x-pulse-user-id': randomUUID(),
          })
        : timeRequest(`${team.url}/sites/shop/${request}`, team.headers);
  });

/**
 * Adds ideas, with everyone's votes. Through the API this would take a request for each vote.
 * @type {(testbed: import('./support/testbed.js').Testbed, site: { id: string }, numbers: number[]) => Promise<void>}
 */
async function addIdeas({ query }, site, numbers) {
  const ideas = numbers.map((number) => {
    const title = wordsFor(number, 4);
    const description = `${wordsFor(number * 31, 6)}, as in request ${number}.`;
    return { title, description, ...toTrigramSearchColumns(title, description) };
  });
  await query(
    `INSERT INTO ideas (id, team_id, site_id, title, description, status, is_public, search_text, search_trigrams, created_at, updated_at)
    SELECT gen_random_uuid(), team_id, id, title, idea.description, 'open', true, "searchText", "searchTrigrams", now(), now()
    FROM sites, json_to_recordset($2) AS idea(title text, description text, "searchText" text, "searchTrigrams" integer[])
    WHERE id = $1`,
    [site.id, JSON.stringify(ideas)],
  );
  // The square gives a few ideas many votes, and most of them few.
  await query(
    `WITH fresh AS MATERIALIZED (SELECT array_agg(id) AS ids FROM ideas)
    INSERT INTO idea_votes (team_id, idea_id, person_id, type, created_at)
    SELECT team_id, ids[1 + floor(random() ^ 2 * cardinality(ids))], id, 'up', now()
    FROM fresh, people, generate_series(1, ${VOTES_PER_PERSON}) ON CONFLICT DO NOTHING`,
  );
  await query(
    `UPDATE ideas SET upvotes = votes, score = votes, trend = ln(votes)
    FROM (SELECT idea_id, count(*) AS votes FROM idea_votes GROUP BY idea_id) counted WHERE id = idea_id`,
  );
}
