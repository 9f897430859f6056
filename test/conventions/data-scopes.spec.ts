// Reads every route with a key for each single scope, and looks for data that belongs to another scope.
import { createMarkedPerson } from '../support/marked-person.js';
import { useMessaging } from '../support/messaging.js';
import { ROUTES } from '../support/routes.js';
import { pathFor } from '../support/tenant.js';

const parts = await useMessaging();
const { copper } = parts;
const { KEY_SCOPES } = await importBuilt('platform/access/permissions');

const READS = ROUTES.filter(
  ({ method, path }) => method === 'get' && path.includes('{team}') && !path.endsWith('/tail'),
);

let person;
let paths;
beforeAll(async () => {
  person = await createMarkedPerson(parts);
  const { site, ids, id } = person;
  const files = await copper.database.query('SELECT id FROM uploads');
  const lists = READS.map(
    (route) =>
      pathFor(route, { ...person, ids: { ...ids, people: id } }) +
      (route.query.some(({ name }) => name === 'limit') ? '?limit=100' : ''),
  );
  const forms = await site.list('/forms');
  paths = [
    ...lists,
    ...files.map((file) => `${site.path}/uploads/${file.id}`),
    ...forms.map((form) => `${site.path}/forms/${form.id}/submissions`),
  ];
}, 120_000);

async function readWith(scopes) {
  const { key } = await person.team.addKey({ scopes });
  const texts = await Promise.all(
    paths.map(async (path) => (await fetch(copper.url + path, { headers: { 'x-api-key': key } })).text()),
  );
  return (resource) => paths.filter((_, index) => texts[index].includes(person.mark(resource)));
}

/** For each mark, the resources whose scopes may read it. A form that opens threads puts its text into both. */
const READERS = {
  people: ['people'],
  feedback: ['feedback', 'forms'],
  forms: ['forms'],
  ideas: ['ideas'],
  messages: ['messages'],
  analytics: ['analytics'],
  quoted: ['roadmap', 'changelog', 'ideas', 'analytics'],
};

test('a key with every scope finds each mark', async () => {
  const pathsWith = await readWith(['read']);
  expect(Object.keys(READERS).filter((resource) => pathsWith(resource).length === 0)).toEqual([]);
});

test.each(KEY_SCOPES.filter((scope) => scope.includes(':')))(
  '%s reads nothing of another scope',
  async (scope) => {
    const pathsWith = await readWith([scope]);
    const foreign = Object.keys(READERS).filter(
      (resource) => !READERS[resource].includes(scope.split(':')[0]),
    );
    expect(
      foreign.flatMap((resource) => pathsWith(resource).map((path) => `${resource} in ${path}`)),
    ).toEqual([]);
  },
);
